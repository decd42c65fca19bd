"""The objects that the paper defines, as plain functions. Points count from 0 here."""
