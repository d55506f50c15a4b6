"""A fitted method with its interval and domain, and its file."""
