"""Teach the construction: an interactive lesson, worksheets, step figures and animations."""

from wadati.teaching.animation import save_animation, save_steps
from wadati.teaching.lesson import write_lesson
from wadati.teaching.worksheet import write_worksheets

__all__ = ["save_animation", "save_steps", "write_lesson", "write_worksheets"]
