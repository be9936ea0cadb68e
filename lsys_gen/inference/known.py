"""Trying the presets, at each number of iterations that could be the picture's."""

from collections.abc import Iterator

from lsys_gen.inference.contest import Contest, segments_of
from lsys_gen.inference.fitting import hull_poses
from lsys_gen.recipe import Recipe, presets

MOST_SEGMENTS = 70_000


def try_presets(contest: Contest) -> Iterator[None]:
    """Offer each flat preset whose outline is like the picture's."""
    recipes = [entry.recipe for entry in presets().values() if entry.recipe and _is_flat(entry.recipe)]
    for change in (0, -1, -2, 1, -3, -4, 2, -5, -6):
        for recipe in list(recipes):
            if (iterations := (recipe.iterations or 0) + change) < 2:
                continue
            segments = segments_of(other := recipe.replace(iterations=iterations))
            if (
                segments is None
                or len(segments) > MOST_SEGMENTS
                or not (poses := hull_poses(contest.target, segments))
            ):
                continue
            error, pose = poses[0]
            length = abs(pose.scale) * abs(segments[:, 1] - segments[:, 0]).sum()
            if error < (0.03 if contest.best else 1) and length > 0.6 * contest.target.length:
                contest.offer(other, free_angle=False)
            elif error > 0.12 and iterations > 3 and change == -1:
                recipes.remove(recipe)
            yield


def _is_flat(recipe: Recipe) -> bool:
    """The others need kernels of their own, which take too long to compile or load for so rare a picture."""
    return not (recipe.is_spatial or recipe.has_polygons or recipe.boundary or recipe.warp)
