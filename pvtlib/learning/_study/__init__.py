"""The one driver of a study, and its result."""
