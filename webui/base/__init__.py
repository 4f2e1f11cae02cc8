"""What several features share: forms, fields, formatting, navigation and signing in."""
