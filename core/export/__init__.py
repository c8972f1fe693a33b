"""Workbooks, shift sheets and schedule files."""
