"""Teach the construction: an interactive lesson, worksheets, step figures and animations."""

from wadati.teaching.lesson.writer import write_lesson
from wadati.teaching.slides.animation import save_animation
from wadati.teaching.slides.steps import save_steps
from wadati.teaching.worksheets.writer import write_worksheets

__all__ = ["save_animation", "save_steps", "write_lesson", "write_worksheets"]
