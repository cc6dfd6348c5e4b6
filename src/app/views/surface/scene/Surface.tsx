import { type RootState, useThree } from "@react-three/fiber";
import { type ReactNode, useEffect, useReducer, useState } from "react";
import { DoubleSide, MeshBasicMaterial, type OrthographicCamera, Raycaster, Vector2 } from "three";
import { netsOf, type Model } from "../../../../geometry/model.ts";
import { DIMENSION, type Field, fieldAtVertices, isSigned } from "../../../../mesh/analysis.ts";
import { type Layout, valuesAtVertices } from "../../../../mesh/layout.ts";
import { colouredFit, isolinesOf, useField } from "../../../state/field.ts";
import { residualAt, residualRange } from "../../../state/fitting.ts";
import { getState, useDisplay, useModel, useStore } from "../../../state/store.ts";
import { useCloseUp } from "./close-up.ts";
import { sceneHandles, useDraftLayout, usePalette, useResource, useSync } from "./hooks.ts";
import { StudioMaterial } from "./studio-material.ts";
import { StudioMesh } from "./studio-mesh.ts";
import { patchCountOf, firstPatches } from "../../../../geometry/spans.ts";

/** The model itself, which the pointer can reach. It is drawn with the finest samples that are ready. */
export function MainSurface(): ReactNode {
  const model = useModel();
  const count = patchCountOf(model);
  const sampled = useStore(({ mesh, work }) =>
    mesh?.work.opened === work.opened && mesh.layout.grids.length === count ? mesh : undefined,
  );
  const closeUp = useCloseUp(sampled);
  const draft = useDraftLayout(model);
  return <Surface model={model} layout={closeUp ?? sampled?.layout ?? draft} field={useField()} isMain />;
}

interface Props {
  readonly model: Model;
  readonly layout: Layout;
  /** The analysis that colours the surface, such as its curvature. */
  readonly field?: Required<Field>;
  /** Only the main surface shows the selection and the probe, and can be picked. */
  readonly isMain?: boolean;
}

/** Draws a model's surface as the display settings say. A comparison has one in each panel. */
export function Surface({ model, layout, field, isMain }: Props): ReactNode {
  const display = useDisplay();
  const selected = useStore((state) => (isMain && netsOf(model).length > 1 ? state.selection.patch : null));
  const probe = useStore((state) => (isMain && state.display.probe ? state.probe : null));
  const pointed = useStore((state) => state.pointed);
  const fit = useStore(colouredFit);
  const { accent } = usePalette();
  const get = useThree((state) => state.get);
  const material = useResource(() => new StudioMaterial());
  const mesh = useResource(() => new StudioMesh(material));
  const wireMaterial = useResource(
    () => new MeshBasicMaterial({ color: "#06232b", wireframe: true, transparent: true, opacity: 0.45 }),
  );
  const depthMaterial = useResource(newDepthMaterial);
  const [[wirePass, depthPass]] = useState(() => [
    mesh.addPass(wireMaterial),
    Object.assign(mesh.addPass(depthMaterial), { renderOrder: -0.5 }),
  ]);

  useSync(() => {
    mesh.draw(get().gl, model, layout, display.path);
    Object.assign(wirePass, { visible: display.wireframe, renderOrder: 0.5 });
    Object.assign(depthPass, { visible: display.opacity < 1 });
    material.setLook(display.color, display.opacity, display.paper);
    material.setIsolines(
      model,
      isolinesOf(
        display.shading === "zebra" || display.wireframe ? { ...display, isolines: false } : display,
      ),
    );
    material.setHighlights(
      accent,
      selected === null ? [] : firstPatches(model).slice(selected, selected + 2),
      probe,
    );
    material.setPointed(pointed);
    if (fit?.residuals) {
      const { residuals } = fit;
      mesh.setFieldValues(valuesAtVertices(layout, (patch) => (x, y) => residualAt(residuals, patch, x, y)));
      material.setShading("residual", true);
      material.setScale(residualRange(fit), true);
    } else if (field) {
      const isGiven = !mesh.analyse(field);
      if (isGiven) mesh.setFieldValues(fieldAtVertices(model, layout, field));
      material.setShading(field.kind, isGiven);
      material.setScale(field.range / (isGiven ? 1 : mesh.scale.x ** DIMENSION[field.kind]), isSigned(field));
    } else material.setShading(display.shading);
  });

  useRedrawAfterReset(get, mesh);
  usePicking(get, mesh, isMain);

  return <primitive object={mesh} />;
}

/** Drawn first, it lets only the nearest layer of a see-through surface show. */
function newDepthMaterial(): MeshBasicMaterial {
  return new MeshBasicMaterial({
    colorWrite: false,
    transparent: true,
    side: DoubleSide,
    forceSinglePass: true,
    polygonOffset: true,
    polygonOffsetFactor: 2,
    polygonOffsetUnits: 6,
  });
}

/** A lost WebGL context takes the mesh's field with it, so the field has to be worked out again. */
function useRedrawAfterReset(get: () => RootState, mesh: StudioMesh): void {
  const [, drawAgain] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const listening = new AbortController();
    get().gl.domElement.addEventListener(
      "webglcontextrestored",
      () => (mesh.forgetField(), drawAgain()),
      listening,
    );
    return () => listening.abort();
  }, [get, mesh]);
}

/** Lets the viewport, which is outside the canvas, ask what part of the main surface lies under a pixel. */
function usePicking(get: () => RootState, mesh: StudioMesh, isMain: boolean | undefined): void {
  useEffect(() => {
    if (!isMain) return undefined;
    sceneHandles.placeUnder = ({ x, y }) => {
      const { camera, size } = get();
      const raycaster = new Raycaster();
      raycaster.setFromCamera(new Vector2((2 * x) / size.width - 1, 1 - (2 * y) / size.height), camera);
      // An orthographic camera also sees what lies behind it.
      raycaster.ray.recast(Math.min((camera as OrthographicCamera).near, 0));
      const [hit] = raycaster.intersectObject(mesh, false);
      const place = hit && mesh.placeOf(hit);
      // A cap has no net to select and no parameters to probe.
      return place && place.patch < patchCountOf(getState().work.model) ? place : undefined;
    };
    return () => void (sceneHandles.placeUnder = undefined);
  }, [get, mesh, isMain]);
}
