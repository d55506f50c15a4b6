"""How methods are judged: folds, scores, rankings, comparisons, intervals and trends."""
