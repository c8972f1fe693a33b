"""The second stage: finds the sheet and its header, and gives each column its role."""
