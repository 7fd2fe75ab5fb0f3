"""Dated contacts: their times, a window of them, and the chains that they form."""
