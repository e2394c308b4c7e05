"""Planning ballast transfers. `values` imports no numpy; `planner` is the way in."""
