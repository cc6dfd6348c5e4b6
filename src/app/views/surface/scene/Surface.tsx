import { useThree } from "@react-three/fiber";
import { useEffect, useState, type ReactNode } from "react";
import {
  BufferAttribute,
  MeshBasicMaterial,
  Raycaster,
  Vector2,
  type BufferGeometry,
  type OrthographicCamera,
} from "three";
import type { Model } from "../../../../geometry/model.ts";
import { DIMENSION, isSigned } from "../../../../mesh/analysis.ts";
import { blocksOf, type Layout } from "../../../../mesh/layout.ts";
import { LupasSurface } from "../../../../three/lupas-surface.ts";
import { SurfaceMesh } from "../../../../three/surface-mesh.ts";
import { residualAt, type ResidualMap, residualRange } from "../../../state/fitting.ts";
import { useDisplay, useModel, useStore } from "../../../state/store.ts";
import { colouredFit, isolinesOf, rangeOf, useField } from "../field.ts";
import { sceneHandles, useDraftLayout, usePalette, useResource, useSync } from "./hooks.ts";
import { StudioMaterial } from "./studio-material.ts";

export function Surface(): ReactNode {
  const model = useModel();
  const display = useDisplay();
  const selection = useStore((state) => state.selection);
  const probe = useStore((state) => (state.display.probe ? state.probe : null));
  const field = useField();
  const layout = useLayout(model);
  const fit = useStore(colouredFit);
  // In 32 bits, the terms of a wild net cancel to noise.
  const isWild = useStore(({ work }) => (work.fitting?.result.netRange ?? 1) > 100);
  const { accent } = usePalette();
  const material = useResource(() => new StudioMaterial());
  const surface = useResource(() => new LupasSurface(model, { material, layout, autoRefine: false }));
  const mesh = surface.mesh as SurfaceMesh;
  const wireMaterial = useResource(
    () => new MeshBasicMaterial({ color: "#06232b", wireframe: true, transparent: true, opacity: 0.45 }),
  );
  const [wires] = useState(() => mesh.addPass(wireMaterial));

  useSync(() => {
    surface.show(model, layout, { path: isWild ? "cpu" : display.path });
    const { frame, uniforms } = mesh.geometry;
    const nets = uniforms.lupasNets;
    Object.assign(wires, { visible: display.wireframe });
    material.setShading(fit ? "residual" : display.shading);
    if (fit?.residuals) {
      setResiduals(mesh.geometry, layout, fit.residuals);
      material.setScale(residualRange(fit), true);
    }
    material.setIsolines(
      model,
      isolinesOf(
        display.shading === "zebra" || display.wireframe ? { ...display, isolines: false } : display,
      ),
    );
    material.setHighlights(
      accent,
      model.patches.length > 1 ? nets.starts[selection.patch ?? -1] : undefined,
      probe && { ...probe, net: nets.starts[probe.patch] },
    );
    if (field)
      material.setScale(rangeOf(model, field) / frame.unit ** DIMENSION[field.kind], isSigned(field));
    if (field?.kind === "influence") material.markPoints(nets, field.points);
  });

  const get = useThree((state) => state.get);
  useEffect(() => {
    sceneHandles.placeUnder = ({ x, y }) => {
      const { camera, size } = get();
      const raycaster = new Raycaster();
      raycaster.setFromCamera(new Vector2((2 * x) / size.width - 1, 1 - (2 * y) / size.height), camera);
      // An orthographic camera also sees what lies behind it.
      raycaster.ray.recast(Math.min((camera as OrthographicCamera).near, 0));
      const [hit] = raycaster.intersectObject(mesh, false);
      return hit && mesh.placeOf(hit);
    };
    return () => void (sceneHandles.placeUnder = undefined);
  }, [get, mesh]);

  return <primitive object={surface} />;
}

function setResiduals(geometry: BufferGeometry, { grids }: Layout, map: ResidualMap): void {
  const values = grids.flatMap((grid, patch) =>
    blocksOf(grid).flatMap(({ u, v }) =>
      [...u].flatMap((x) => [...v].map((y) => residualAt(map, patch, x, y))),
    ),
  );
  const known = geometry.getAttribute("lupasResidual") as BufferAttribute | undefined;
  if (known?.count === values.length) known.set(values).needsUpdate = true;
  else geometry.setAttribute("lupasResidual", new BufferAttribute(Float32Array.from(values), 1));
}

/** The samples last chosen for this model, or a quick draft until there is one. */
function useLayout(model: Model): Layout {
  const count = model.patches.length;
  const sampled = useStore(({ mesh, work }) =>
    mesh?.work.opened === work.opened && mesh.layout.grids.length === count ? mesh.layout : undefined,
  );
  const draft = useDraftLayout(model);
  return sampled ?? draft;
}
