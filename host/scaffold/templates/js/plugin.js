import { plugin } from "axprof";

export default plugin(
  {
    name: "sampled_mean",
    summary: "Estimates the mean of a list from a sample.",
    parameters: { samples: 100 },
  },
  (/** @type {number[]} */ input, { samples }) => {
    let sum = 0;
    for (let draw = 0; draw < samples; draw++) {
      sum += input[Math.floor(Math.random() * input.length)];
    }
    return sum / samples;
  },
);
