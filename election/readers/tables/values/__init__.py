"""Marks, the numbers that their texts stand for, and how nearly those are rankings."""
