"""What every order ticket shares: its form, and the preview of what it would do."""
