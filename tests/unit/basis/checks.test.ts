import { expect, it } from "vitest";
import { checkFamily, typedBasis } from "../../../src/index.ts";

it("the checks name the function that misses an end point, and its value there", () => {
  // The Bernstein basis over the first half of its interval ends on the binomial weights 1/4, 1/2 and 1/4.
  const { partitionOfUnity, endPoints } = checkFamily(typedBasis("b(n,k,t) = bern(n,k,t/2)"), 2);
  expect(partitionOfUnity.witness).toBeNull();
  expect(endPoints).toMatchObject({
    holds: false,
    witness: { places: [1], functions: [2], value: expect.closeTo(0.25, 12) },
  });
});
