import { useThree } from "@react-three/fiber";
import { useState, type ReactNode } from "react";
import { GreaterDepth } from "three";
import type { Model } from "../../../../geometry/model.ts";
import { isolinesOf } from "../../../state/field.ts";
import { useDisplay } from "../../../state/store.ts";
import { useDraftLayout, useResource, useSync } from "./hooks.ts";
import { StudioMaterial } from "./studio-material.ts";
import { StudioMesh } from "./studio-mesh.ts";

/** A see-through surface to compare with. It shows faintly through the solid one too. */
export function Ghost({ model, color }: { model: Model; color: string }): ReactNode {
  const display = useDisplay();
  const gl = useThree((state) => state.gl);
  const layout = useDraftLayout(model);
  const inFront = useResource(
    () => new StudioMaterial({ transparent: true, depthWrite: false, opacity: 0.3 }),
  );
  const behind = useResource(
    () =>
      new StudioMaterial({ transparent: true, depthWrite: false, opacity: 0.11, depthFunc: GreaterDepth }),
  );
  const mesh = useResource(() => new StudioMesh(inFront));
  useState(() => mesh.addPass(behind));
  useSync(() => {
    mesh.draw(gl, model, layout, display.path);
    for (const material of [inFront, behind]) {
      material.color.set(color);
      material.setShading("ghost");
      material.setIsolines(model, isolinesOf(display));
    }
  });
  return <primitive object={mesh} />;
}
