- model: semi_markov_reliability
  in:
    transitions: &a
      - {from: 0, to: 1, chance: 0.8, stay: {gamma: {shape: 2, rate: 0.4}}}
      - {from: 0, to: 2, chance: 0.2, stay: {exponential: {rate: 0.25}}}
      - {from: 1, to: 0, chance: 0.6, stay: {gamma: {shape: 2, rate: 2}}}
      - {from: 1, to: 3, chance: 0.4, stay: {exponential: {rate: 0.5}}}
      - {from: 2, to: 0, chance: 0.7, stay: {gamma: {shape: 2, rate: 2}}}
      - {from: 2, to: 3, chance: 0.3, stay: {exponential: {rate: 1}}}
      - {from: 3, to: 1, chance: 1, stay: {gamma: {shape: 3, rate: 2}}}
    down: [2, 3]
    windows: [{from: 0, to: 10}]
  want: {up_throughout: 0.4422144}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], start: 2, windows: [{from: 0, to: 10}]}
  want: {up_throughout: 0}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], windows: [{from: 10}, {from: 12}]}
  want: {up_throughout: 0.7520272, each: [0.8599890], up_share: [0.8599890]}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], start: 2, windows: [{from: 10}, {from: 12}]}
  want: {up_throughout: 0.7517682, each: [0.8596289]}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], windows: [{from: 2, to: 4}, {from: 7, to: 8}]}
  want: {up_throughout: 0.6467644}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], start: 2, windows: [{from: 2, to: 4}, {from: 7, to: 8}]}
  want: {up_throughout: 0.4953951}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], windows: [{from: 10, to: 12}, {from: 2, to: 4}, {from: 7, to: 8}]}
  want: {up_throughout: 0.4611767, each: [0.6937956], up_share: [0.8584605]}
- model: semi_markov_reliability
  in: {transitions: *a, down: [2, 3], start: 2, windows: [{from: 10, to: 12}, {from: 2, to: 4}, {from: 7, to: 8}]}
  want: {up_throughout: 0.3540499, each: [0.6936210], up_share: [0.8583487]}
- model: semi_markov_reliability
  in:
    transitions: [{from: 0, to: 1, chance: 1, stay: {weibull: {shape: 2, scale: 10}}}, {from: 1, to: 0, chance: 1, stay: {weibull: {shape: 2, scale: 2}}}]
    down: [1]
    windows: [{from: 0, to: 15}, {from: 15}, {from: 15, to: 18}]
  want: {each: [0.105399, 0.831033, 0.558746]}
  within: 5e-7
- model: semi_markov_periods
  in: {transitions: *a, down: [2, 3], time: 10, period: 2}
  want: {mean_time_to_failure: 11.38462, up_period: {this: 0.6636654, total: 0.2257678}, outages: [0.4422144, 0.3865800, 0.1400926]}
- model: semi_markov_uptime
  in: {transitions: *a, down: [2, 3], time: 20, uptime: 16}
  want: {at_most: 0.2061765}
- model: semi_markov_mission
  in: {transitions: *a, down: [2, 3], work: 16, tolerated: 4}
  want: {work_mission_availability: 0.7938235, mission_availability: 0.9661388}
# A repair of exactly the tolerated time is borne. The total allows just one: 3·exp(−2).
- model: semi_markov_mission
  in:
    transitions: [{from: 0, to: 1, chance: 1, stay: {exponential: {rate: 0.1}}}, {from: 1, to: 0, chance: 1, stay: {constant: 4}}]
    down: [1]
    work: 20
    tolerated: 4
  want: {mission_availability: 1, work_mission_availability: 0.4060058}
- model: alternating_uptime
  in: {up: {gamma: {shape: 2, rate: 0.2}}, down: {exponential: {rate: 0.5}}, time: 30, uptime: 25}
  want: {at_most: 0.3612511}

- model: semi_markov_reliability
  in:
    transitions: &b
      - &b1 {from: 0, to: 1, chance: 0.7, steps: [0.2, 0.5, 0.3]}
      - &b2 {from: 0, to: 2, chance: 0.3, steps: [0.5, 0.5]}
      - &b3 {from: 1, to: 0, chance: 0.4, steps: [1]}
      - &b4 {from: 1, to: 2, chance: 0.6, steps: [0.3, 0.7]}
      - {from: 2, to: 0, chance: 1, steps: [0.5, 0.3, 0.2]}
    down: [2]
    windows: [{from: 0, to: 8}]
  want: {up_throughout: 0.06360244}
- model: semi_markov_reliability
  in: {transitions: *b, down: [2], start: 1, windows: [{from: 0, to: 8}]}
  want: {up_throughout: 0.04112061}
- {model: semi_markov_uptime, in: {transitions: *b, down: [2], time: 8, uptime: 6}, want: {at_most: 0.4023705}}
- {model: semi_markov_uptime, in: {transitions: *b, down: [2], start: 1, time: 8, uptime: 6}, want: {at_most: 0.5054462}}
- {model: semi_markov_uptime, in: {transitions: *b, down: [2], start: 2, time: 8, uptime: 6}, want: {at_most: 0.7636093}}
- {model: semi_markov_uptime, in: {transitions: *b, down: [2], time: 8.5, uptime: 6}, error: whole number}
- {model: semi_markov_uptime, in: {transitions: *b, down: [2], time: 1e12, uptime: 6}, error: too many steps}
- {model: semi_markov_uptime, in: {transitions: [*b1], down: [1], time: 8, uptime: 6}, error: out of state 0 must sum to 1}
- model: semi_markov_breakdown
  in:
    transitions: &mortal [*b1, *b2, *b3, *b4, {from: 2, to: 0, chance: 0.8, steps: [0.5, 0.3, 0.2]}, {from: 2, to: 3, chance: 0.2, steps: [1]}]
    down: [2, 3]
    work: 10
  want: {at_most: 0.3863832}
- {model: semi_markov_breakdown, in: {transitions: *mortal, down: [2, 3], start: 1, work: 10}, want: {at_most: 0.4196195}}
- {model: semi_markov_breakdown, in: {transitions: *mortal, down: [2, 3], start: 2, work: 10}, want: {at_most: 0.5091066}}

- {model: discretised_stay, in: {stay: {exponential: {rate: 0.5}}, step: 0.1, steps: 20}, want: {parametric: 0.01886768}}
- {model: discretised_stay, in: {stay: {weibull: {shape: 2, scale: 2}}, step: 0.1, steps: 20}, want: {parametric: 0.03767737}}
- {model: discretised_stay, in: {stay: {gamma: {shape: 3, rate: 0.5}}, step: 0.1, steps: 20}, want: {erlang: 0.008937322}}
- {model: discretised_stay, in: {stay: {gamma: {shape: 2.5, rate: 0.5}}, step: 0.1, steps: 20}, want: {parametric: 0.01445746}}
- {model: discretised_stay, in: {stay: {uniform: {low: 1, high: 3}}, step: 0.1, steps: 20}, want: {parametric: 0.05, rounded_up: 0.05}}
