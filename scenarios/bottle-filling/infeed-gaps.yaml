# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The infeed leaves gaps. The head waits for the next bottle, and a nozzle over a gap spills, but no bottle suffers.
twin: bottle-filling
duration: 60.4s
# Place n passes the infeed after 8n - 46 in of travel.
events:
  # At 7.5 in: place 7, which would have led the second six. So 8 to 13 are filled together.
  - { at: 1s, fault: gap, amount: 1 }
  # At 75 in: places 16 and 17, among 14 to 19.
  - { at: 10s, fault: gap, amount: 2 }
  # From 157.5 in to 232.5 in: places 26 to 34, after the six from 20 to 25.
  - { at: 21s, fault: gap, for: 10s }
expect:
  # Place n is judged after 8n + 26 in, so 453 in bring 53 places, of which 12 are empty.
  parts: 41
  rejects: 0
  faults: 0
  events.spill: 1
