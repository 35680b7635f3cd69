"""The paper's solvers: Algorithm 1 and its two baselines."""
