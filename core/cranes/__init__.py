"""Which named quay crane stands where, and which ship it works when."""
