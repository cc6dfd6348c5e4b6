import { useMemo, type ReactNode } from "react";
import { deCasteljauSurface } from "../../../../geometry/evaluate/casteljau.ts";
import { add, scale } from "../../../../geometry/vector.ts";
import { useDisplay, useStore } from "../../../state/store.ts";
import { useProbe, type ProbeReading } from "../ProbeCard.tsx";
import { netLines } from "./ControlNet.tsx";
import { Dots } from "./Dots.tsx";
import { usePalette } from "./hooks.ts";
import { Strokes } from "./Strokes.tsx";
import { outcomeOf } from "../../../../basis/errors.ts";

/** The length of the drawn normal, in scene units. */
const NORMAL_LENGTH = 0.08;
const LEVEL_COLORS = ["#7950f2", "#e64980", "#fab005", "#40c057"];

/** The probed point and its normal. The surface's own shader lights the two curves through it. */
export default function Probe(): ReactNode {
  const reading = useProbe();
  const unit = useStore((state) => state.camera.unit);
  const stretch = useStore((state) => state.camera.stretch);
  const { construction } = useDisplay();
  const { accent, net } = usePalette();
  if (!reading) return null;
  const { point, normal } = reading;
  return (
    <>
      {normal && !stretch && (
        <Strokes
          lines={[[point, add(point, scale(normal, NORMAL_LENGTH * unit))]]}
          color={net}
          width={2}
          hiddenOpacity={0.3}
        />
      )}
      <Dots points={[point]} fill={accent} rim={net} size={11} hiddenOpacity={1} order={4} />
      {construction && <Construction reading={reading} />}
    </>
  );
}

/** The nets of de Casteljau's construction at the probed point, up to the chosen level. */
function Construction({ reading: { surface, u, v } }: { reading: ProbeReading }): ReactNode {
  const { constructionLevel } = useDisplay();
  const levels = useMemo(
    () => outcomeOf(() => deCasteljauSurface(surface, u, v)).value ?? [],
    [surface, u, v],
  );
  return levels.slice(1, constructionLevel + 1).map((level, k) => {
    const color = LEVEL_COLORS[k % LEVEL_COLORS.length];
    return (
      <group key={k}>
        <Strokes lines={netLines(level)} color={color} width={2} hiddenOpacity={0.55} />
        <Dots points={level.points.flat()} fill={color} rim={color} size={7} hiddenOpacity={0.7} />
      </group>
    );
  });
}
