"""Sentences about a plan, shared by the window, the workbook and the command line."""
