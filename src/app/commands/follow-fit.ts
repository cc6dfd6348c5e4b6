import { perform } from "../state/notices.ts";
import { getState, useStore, type Work } from "../state/store.ts";

/** Keeps a fitted model true to its data and its settings. The code for that loads when there first is a fit. */
export function startFollowingFits(): void {
  const onChange = (work: Work, before?: Work): void => {
    const { fitting, awaitedFit } = work;
    if (work === before || !(fitting ?? awaitedFit)) return;
    void perform(async () => {
      const { refitIfOutdated, resumeFit } = await import("./fitting.ts");
      if (fitting) refitIfOutdated(fitting);
      else if (awaitedFit && awaitedFit !== before?.awaitedFit) await resumeFit(awaitedFit);
    });
  };
  useStore.subscribe((state, before) => onChange(state.work, before.work));
  onChange(getState().work);
}
