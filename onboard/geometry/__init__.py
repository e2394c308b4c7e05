"""Shapes, meshes, and the compiled cut of a body by a plane."""
