"""The Python end of the bridge to the runner. Not for tests to import."""
