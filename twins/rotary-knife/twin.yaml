# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 1
name: rotary-knife
description: A drum knife cuts a moving web into sheets. A cam matches the web's speed through the cut, and makes up the difference between cuts.
unit: mm
duration: 30s

parameters:
  speed: { default: 1500, min: 0, max: 10000, unit: mm/s, description: Web speed }
  length: { default: 450, min: 150, max: 10000, unit: mm, description: Sheet length }
  match: { default: 60, min: 2, max: 120, unit: mm, description: Web that passes while the blade is held to its speed }
  drumSpeed: { default: 3000, min: 100, max: 20000, unit: mm/s, description: Blade tip speed with the motor flat out }
  tolerance: { default: 1, min: 0.001, unit: mm, description: Largest error of a good sheet }
  lag: { default: 0, min: 0, max: 1, unit: s, description: How far the drum's servo trails its command }
  slip: { default: 0, min: 0, max: 0.2, description: Share of the web's travel that the measuring wheel misses }

# Positions are along the line, with the drum at 0. The drum's own is the travel of its blade's tip, from the top.
masters:
  web:
    type: encoder
    port: enc1
    countsPerUnit: 100
    speed: $speed
    acceleration: 200
    start: -400
    slip: { mean: $slip, deviation: $slip / 2, stretch: 50 }

axes:
  drum:
    number: 1
    countsPerUnit: 100
    drive: { type: servo, lagSeconds: $lag, maxSpeed: $drumSpeed }

plant:
  - type: rotary-knife
    stock: web
    drum: drum
    circumference: 600
    contact: 24
    tearDistance: 0.5
    buckleDistance: 1
    length: $length
    tolerance: $tolerance

cycle: { length: $length }

program:
  dialect: softmc
  file: knife.prg
  statementsPerTick: 200
  variables:
    Ordered: $length * 100
    Match: $match * 100
