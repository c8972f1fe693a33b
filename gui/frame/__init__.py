"""What surrounds the pages: menus, the step bar, the welcome view, files, help."""
