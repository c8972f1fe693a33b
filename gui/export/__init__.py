"""The Export page, and shift sheets on paper."""
