"""The Recipe and its canonical line. `notation` reads text into one."""

from lsys_gen.errors import RecipeError
from lsys_gen.recipe.fields import Rule
from lsys_gen.recipe.model import Entry, Recipe, kinds, tokens
from lsys_gen.recipe.notes import tell
from lsys_gen.recipe.preset_library import presets
from lsys_gen.recipe.text_files import read_text

__all__ = ["Entry", "Recipe", "Rule", "kinds", "presets", "read_text", "tokens"]


def parse(text: str) -> Recipe:
    """Read a recipe as people write them, or raise `RecipeError`. Any notes go to standard error."""
    from lsys_gen.recipe.notation import read  # slow to import, and `--help` has no use for it

    if not isinstance(text, str):
        hint = "lsys_gen.draw(source).recipe gives the recipe of a file, a preset or a row."
        raise RecipeError(f"a {type(text).__name__} is not the text of a recipe.", hint)
    recipe, notes = read(text)
    tell(notes, text)
    return recipe


Recipe.parse = staticmethod(parse)
