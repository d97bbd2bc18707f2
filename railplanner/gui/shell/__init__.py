"""The application, its main window, the menus and the start page."""
