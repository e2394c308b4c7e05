"""The monitor's data folder: the chained logbook, its snapshots, and the trends. See docs/logbook.md."""
