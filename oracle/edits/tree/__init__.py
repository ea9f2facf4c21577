"""The tree of cases: choosing who rises and who falls, and splitting on whole numbers."""
