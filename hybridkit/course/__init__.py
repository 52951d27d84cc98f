"""What the lessons use besides the library: checks for the exercises, and a view of the kit's own source."""

from hybridkit.course.exercises import check
from hybridkit.course.source import show_source

__all__ = ["check", "show_source"]
