"""The admin screens for the rules' parameters."""
