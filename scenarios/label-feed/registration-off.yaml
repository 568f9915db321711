# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: With a fixed feed each label lands 0.18 mm further behind than the last.
twin: label-feed
set: { registration: 0 }
duration: 20s
expect:
  # The first bottle is checked after 210 mm, and 8,000 mm pass.
  parts: 65
  # The first label is 0.17 mm behind, so the sixth is past the tolerance.
  good: { min: 4, max: 6 }
  # 0.17 + 64 × 0.18 mm, give or take three times the scatter of 0.34.
  minError: { min: -12.7, max: -10.7 }
