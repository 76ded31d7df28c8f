"""Stock-recruitment curves, for a river alone or pooled, and what follows from any fit."""
