"""Compiled game rules, one game a file, behind one small interface."""
