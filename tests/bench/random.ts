/** Park and Miller's generator, so that simulated data is the same in every run. Its numbers lie between 0 and 1. */
export function uniforms(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
