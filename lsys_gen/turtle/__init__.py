"""Word to Drawing."""

from lsys_gen.turtle.drawing import Drawing
from lsys_gen.turtle.repeats import distinct
from lsys_gen.turtle.tracing import Turtle, draw, generations, grow, trace

__all__ = ["Drawing", "Turtle", "distinct", "draw", "generations", "grow", "trace"]
