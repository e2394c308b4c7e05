"""The criteria: one file for each rule set."""
