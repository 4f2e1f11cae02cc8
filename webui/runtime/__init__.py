"""Where rooms run: the worker, the journal, the hub, the clock and jobs."""
