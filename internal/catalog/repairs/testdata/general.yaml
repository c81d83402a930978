# Osaki (2002), chapter 6. A repair_effect is 1 less the book's degree of repair.
- model: general_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0.5, time: 2, since: 1.5, mission: 0.5}
  want: {expected_failures: 2.862323, failure_rate: 2.407999, reliability_since: 0.2945106, reliability_ahead: 0.2378718}
- model: general_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 1, time: 2, since: 1.5, mission: 0.5}
  want: {expected_failures: 1.894039, failure_rate: 1.125185, reliability_since: 0.4793037, reliability_ahead: 0.4802195}
- model: general_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0, time: 2, since: 1.5, mission: 0.5}
  want: {expected_failures: 4, failure_rate: 4, reliability_since: 0.1737739, reliability_ahead: 0.1053992}
- model: general_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0, time: 2, since: 3}
  error: since must not be after
- model: general_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0, time: 2000}
  error: too long
- model: effective_age_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effects: [0.8, 0.2], time: 2, since: 1.5, mission: 0.5}
  want: {expected_failures: 2.753694, failure_rate: 2.187129, reliability_since: 0.3270965, reliability_ahead: 0.2942732}
- model: mixed_rate_repair
  in: {first_rate: 2, second_rate: 1, first_share: 0.8, fading: 1, time: 3}
  want: {expected_failures: 3.950041, failure_rate: 1.045856}
- model: discrete_general_repair
  in: {life: {weibull: {shape: 2, scale: 5}}, repair_effect: 0.5, periods: 10}
  want: {expected_failures: 2.455489, count_chances: [0.01831564, 0.1822698, 0.3448501]}
- model: discrete_general_repair
  in: {life_chances: [[0.5, 0.5]], periods: 2}
  want: {expected_failures: 1.25, count_chances: [0, 0.75, 0.25]}
# A simulation, held to three of its standard errors.
- model: random_effect_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effects: [0.8, 0.2], time: 2}
  want: {expected_failures: 2.866055}
  within: 0.013
# Minimal repair has a closed form, and with renewal this is block replacement.
- model: general_repair_overhaul
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0, failure_cost: 1, overhaul_cost: 4}
  want: {best_interval: 2, cost_rate: 4}
  tolerance: 0.01
- model: general_repair_overhaul
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 0, whole_age: true, failure_cost: 1, overhaul_cost: 9}
  want: {best_interval: 3, cost_rate: 6}
  tolerance: 0.01
- model: general_repair_overhaul
  in: {life: {weibull: {shape: 2, scale: 1}}, repair_effect: 1, failure_cost: 1, overhaul_cost: 4}
  want: {best_interval: null, cost_rate: 1.128379}
  tolerance: 0.01
