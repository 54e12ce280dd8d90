"""The default way in which `mfuct` mixes fidelities: by residuals.

The cheapest fidelity grows the graph: by UCT, or for a learnt value by the rules of `guided/`.
A costlier one is paid for at some of the nodes, and corrects the values of their subtrees.
"""
