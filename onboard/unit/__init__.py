"""The unit and condition files, and the tables that they name."""
