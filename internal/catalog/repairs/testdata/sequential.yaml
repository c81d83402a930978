# Osaki (2002), section 5.2.
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {periods: 4, intervals: [1.071909, 0.4287638, 0.2756339, 0.9187795]}
# Table 5.1, with 0.54 and 0.48 corrected.
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {periods: 1, intervals: [0.82]}
  within: 0.005
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {cost_rate: 4.898979}
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 5}
  want: {periods: 2, intervals: [0.82, 0.82]}
  within: 0.005
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 5}
  want: {cost_rate: 7.348469}
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {periods: 4, intervals: [1.07, 0.43, 0.28, 0.92]}
  within: 0.005
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {cost_rate: 9.647185}
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 20}
  want: {periods: 7, intervals: [1.4, 0.56, 0.36, 0.27, 0.21, 0.18, 1.13]}
  within: 0.005
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 20}
  want: {cost_rate: 12.63249}
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 40}
  want: {periods: 11, intervals: [1.84, 0.74, 0.47, 0.35, 0.28, 0.23, 0.2, 0.17, 0.15, 0.14, 1.45]}
  within: 0.005
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.3333333333, 0.25, 0.2, 0.1666666667, 0.1428571429, 0.125, 0.1111111111, 0.1, 0.09090909091, 0.08333333333, 0.07692307692, 0.07142857143], failure_cost: 3, service_cost: 1, overhaul_cost: 40}
  want: {cost_rate: 16.58671}
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {periods: 4, intervals: [1.374033, 0.9160220, 0.5496132, 0.3140647]}
# Table 5.2.
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {periods: 2, intervals: [0.77, 0.52]}
  within: 0.005
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {cost_rate: 4.64758}
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 5}
  want: {periods: 3, intervals: [1.06, 0.71, 0.43]}
  within: 0.005
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 5}
  want: {cost_rate: 6.375356}
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {periods: 4, intervals: [1.37, 0.92, 0.55, 0.31]}
  within: 0.005
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {cost_rate: 8.244198}
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 20}
  want: {periods: 5, intervals: [1.82, 1.21, 0.73, 0.42, 0.23]}
  within: 0.005
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 20}
  want: {cost_rate: 10.90409}
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 40}
  want: {periods: 6, intervals: [2.45, 1.64, 0.98, 0.56, 0.31, 0.17]}
  within: 0.005
- model: sequential_hazard
  in: {life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.666666667, 1.75, 1.8, 1.833333333, 1.857142857, 1.875, 1.888888889], failure_cost: 3, service_cost: 1, overhaul_cost: 40}
  want: {cost_rate: 14.72203}
# Other cases.
- model: sequential_age
  in: {life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5], services: 0, failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {intervals: [0.8164966]}
- model: sequential_age
  in: {life: {exponential: {rate: 2}}, service_effects: [0.5], failure_cost: 3, service_cost: 1, overhaul_cost: 2}
  want: {periods: 1, intervals: [null], cost_rate: 6}
- model: sequential_lives
  in: {lives: [{weibull: {shape: 2, scale: 1}}, {weibull: {shape: 2.5, scale: 0.8}}, {weibull: {shape: 3, scale: 0.6}}], failure_cost: 3, service_cost: 1, overhaul_cost: 10}
  want: {intervals: [1.390862, 0.7402858, 0.4475312], cost_rate: 8.345174}
