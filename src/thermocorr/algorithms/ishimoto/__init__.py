"""The methods of Ishimoto, Pan, Gaski and Stear (1969), on any network."""
