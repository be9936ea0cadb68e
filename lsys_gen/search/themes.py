"""Kinds of grammar that the eye takes for one look, though their outlines and their recipes differ.

They were read off the groups that model judges made of contact sheets, as in `benchmarks/looks.py`. A kind
that lies between two themes is in both, and takes a place of each.
"""

from functools import cache

GRAFT = "+"  # in the name of a line, between a kind of grammar and what was done to it

THEMES = {
    "chambers": "nautilus whirlpool",
    "horns": "horn ammonite",
    "spires": "conch whelk",
    "ferns": "fern windswept coral",
    "feathers": "frond plume",
    "curls": "fiddlehead tendril",
    "volutes": "volute",
    "curls of curls": "seahorse tentacle skew_dragon tree",
    "trees": "pythagoras leafy_tree tree_in_the_round blossom plant tree",
    "seed heads": "sunflower dahlia seed_head",
    "dandelions": "dandelion",
    "wreaths": "wreath corolla mandala crescent garland +ring",
    "quasicrystals": "penrose ammann_beenker",
    "carpets": "rep_tile pinwheel facets quilt cesaro labyrinth fass",
    "arcs": "truchet",
    "islands": "gosper edge_curve twin_curve kolam filling_curve filling_tile filling_rosette",
    "lace": "medallion doily snowflake crystal flake gasket web tatting",
    "wheels": "whirl wheel",
    "rings": "guilloche anemone harmonograph trumpet torus",
    "knots": "rope ribbon_knot torus",
    "balls": "urchin trumpet+close torus+close",
    "veils": "silk medusa tresses",
    "ridges": "dunes peaks drapery",
    "marbling": "eddies agate maelstrom",
    "blooms": "rose lotus chrysanthemum lily protea plumage",
    "scales": "vortex plumage pearls +close",
    "scaly coils": "scroll crozier vortex",
    "wings": "wing",
    "twins": "twin",
    "pairs of wings": "angel butterfly",
    "waves": "wave",
    "coronas": "corona",
    "laurels": "laurel",
    "weaves": "basket",
    "seas": "breakers",
    "beads": "pearls necklace",
    "krakens": "kraken",
    "funnels": "chanterelle",
    "tunnels": "tunnel",
    "vases": "vase",
    "planets": "planet",
}


@cache
def themes_of(grammar: str | None) -> tuple[str, ...]:
    """The themes of a line of descent. A graft has those of its stock, and may have more of its own.

    >>> themes_of("rose+swirl"), themes_of("rose+close"), themes_of(None)
    (('blooms',), ('blooms', 'scales'), ())
    """
    stock, mark, graft = (grammar or "").partition(GRAFT)
    names = {grammar, stock, mark + graft}
    return tuple(theme for theme, kinds in THEMES.items() if not names.isdisjoint(kinds.split()))


@cache
def is_graft(grammar: str | None) -> bool:
    """Whether a line is of a form that was made over into something which its kind never draws."""
    return grammar != stock_of(grammar) and stock_of(grammar) not in ("twin", "vortex")


def stock_of(grammar: str | None) -> str | None:
    """The kind of grammar that a line began with, before any graft."""
    return grammar and grammar.partition(GRAFT)[0]
