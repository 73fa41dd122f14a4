# The paper's study, 20 instances × 3 methods × 10 seeds on one thread each.
# Beside it runs the paper's method with phase 1 capped at seven solves, the count that the paper's times imply, and the
# second reading of phase 2.
# Name the folder that holds PRPLIB:
#   greenfront campaign run scripts/campaigns/paper.yaml --data PRPLIB --out paper
instances:
  - UK100_[0-9][0-9].txt
methods:
  - 2ppls
  - { name: 2ppls-7-solves, script: paper, args: { max_solves: 7 } }
  - { name: 2ppls-local-optima, method: 2ppls, phase_2: local_optima }
  - { name: 2ppls-local-optima-7-solves, method: 2ppls, phase_2: local_optima, max_solves: 7 }
  - weighted-sum
  - normalized-weighted-sum
baseline: 2ppls
seeds: 10
