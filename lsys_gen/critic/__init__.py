"""A second opinion on a drawing, from an image model that is far too slow to see every candidate."""
