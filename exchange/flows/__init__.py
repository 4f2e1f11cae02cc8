"""The procedures. They ask the rules and write through the ledger."""
