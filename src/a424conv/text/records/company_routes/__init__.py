"""Company routes and their alternates."""
