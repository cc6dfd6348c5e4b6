// Shows a model in three.js, and lets its shape change at every frame.
//
// Choosing a layout, the places where the surface is sampled, is slow; placing the vertices of a known layout is fast. So
// `update` keeps the layout where it can, and `refine` chooses a new one when the changes pause.
//
// surface-mesh.ts is the mesh and its picking. surface-geometry.ts places its vertices, on the CPU or by transform
// feedback on the GPU (feedback.ts), which reads the nets and basis values from textures (shader-inputs.ts).

import {
  DoubleSide,
  Group,
  MeshStandardMaterial,
  type Intersection,
  type Material,
  type Mesh,
  Object3D,
  type Object3DEventMap,
} from "three";
import { acceptOptions, checkChoice, refuseValue } from "../basis/arguments.ts";
import { kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { acceptModel, withBasesOf, type Shapes } from "../geometry/accept.ts";
import { capsKeyOf, capsOf, degreeOf, DIRECTIONS, netsOf, surfaceAt, type Model } from "../geometry/model.ts";
import { topologyOf } from "../geometry/seams/topology.ts";
import type { Layout } from "../mesh/layout.ts";
import { chooseLayout, type Quality } from "../mesh/tessellate.ts";
import { SurfaceMesh } from "./surface-mesh.ts";
import { inSpans, patchCountOf, haveSameSpans } from "../geometry/spans.ts";

/** How finely and where a surface is evaluated. `update` can change these. */
export interface SurfaceSettings extends Quality {
  /** Where vertices are evaluated. The default is "shader". */
  readonly path?: "shader" | "cpu";
}

/** The settings of a new surface, with those that only its constructor takes. */
export interface LupasSurfaceOptions extends SurfaceSettings {
  /** Any mesh material. It is not changed, and may be shared. */
  readonly material?: Material;
  /** Whether to call `refine` a moment after the last `update`. The default is true. */
  readonly autoRefine?: boolean;
  /** @internal The samples of the surface that this is a clone of. */
  readonly layout?: Layout;
}

/** The events that a surface sends, beside those of any three.js object. */
export interface LupasSurfaceEvents extends Object3DEventMap {
  /** The samples were chosen anew. A scene that draws on demand should draw again. */
  refined: object;
}

/** Longer than the pauses within a drag. */
const REFINE_DELAY_MS = 250;
/** Searching this many bicubic patches for edits takes about as long as the rest of an update. */
const MOST_SEARCHED_PATCHES = 100;
/** Samples kept while parameters change must leave room for a flat direction to bend. */
const MIN_SEGMENTS = 4;

/**
 * A model's patches and splines as one three.js object, in model coordinates and one draw call.
 *
 * @example
 * const surface = new LupasSurface(model);
 * scene.add(surface);
 * surface.update({ ...model, u: presets.lupasQ(0.3) });
 */
export class LupasSurface extends Group<LupasSurfaceEvents> {
  private readonly surface: SurfaceMesh;
  private ownMaterial?: Material;
  private readonly autoRefine: boolean;
  /** The caller's model, and what it held when it was last looked at. */
  private given: Shapes & { model: Model };
  /** The model here is a private copy. */
  private shown: { model: Model; layout: Layout; settings: SurfaceSettings };
  private timer?: ReturnType<typeof setTimeout>;

  constructor(model: Model, options: LupasSurfaceOptions = {}) {
    super();
    const accepted = acceptModel(model);
    options = acceptOptions(options);
    const { material, autoRefine = true, layout, segments, tolerance, path } = options;
    if (material && !material.isMaterial) refuseValue("material", "one three.js material", material);
    const settings = { segments, tolerance, path };
    this.given = { model, patches: model.patches, curves: model.curves, splines: model.splines };
    this.shown = { model: accepted, layout: layout ?? sample(accepted, settings), settings };
    this.autoRefine = autoRefine;
    const shownMaterial =
      material ?? new MeshStandardMaterial({ color: 0x4aa3bd, roughness: 0.4, side: DoubleSide });
    if (shownMaterial !== material) this.ownMaterial = shownMaterial;
    this.surface = new SurfaceMesh(shownMaterial);
    this.add(this.surface);
    this.show(accepted, this.shown.layout, settings);
  }

  /** The child that is drawn: set `material`, `castShadow` and the like here. */
  get mesh(): Mesh {
    return this.surface;
  }

  /** The model that was last passed in. */
  get model(): Model {
    return this.given.model;
  }

  /**
   * Shows a changed model: a new one, or the same one edited in place. The samples are kept while the patches
   * connect as before, so on the shader path new bases cost two small tables, whatever the model's size.
   *
   * To keep that so, a model of over 100 patches is not searched for edits in place when its bases have changed
   * too. `refine` finds them, and so does another `update`.
   */
  update(model: Model, settings: SurfaceSettings = {}): void {
    const before = this.shown;
    const accepted = this.hasOnlyNewBases(model) ? withBasesOf(model, before.model) : acceptModel(model);
    settings = acceptOptions(settings);
    const { segments, tolerance } =
      settings.segments === undefined && settings.tolerance === undefined ? before.settings : settings;
    const next = { segments, tolerance, path: settings.path ?? before.settings.path };
    const keepsSamples =
      connectAlike(accepted, before.model) &&
      segments === before.settings.segments &&
      tolerance === before.settings.tolerance;
    this.show(accepted, keepsSamples ? before.layout : sample(accepted, next), next);
    this.given = { model, patches: model.patches, curves: model.curves, splines: model.splines };
    clearTimeout(this.timer);
    if (keepsSamples && this.autoRefine)
      this.timer = setTimeout(() => this.refineIfPossible(), REFINE_DELAY_MS);
  }

  /** Chooses the samples for the present shape, so that the tolerance holds again. */
  refine(): void {
    clearTimeout(this.timer);
    const model = acceptModel(this.model);
    const { settings } = this.shown;
    this.show(model, sample(model, settings), settings);

    this.dispatchEvent({ type: "refined" });
  }

  /** The patch and parameters at which a raycaster hit this surface. A spline's spans are numbered as in `surfaceOf`, and a cap is patch −1. */
  locate(intersection: Intersection): { patch: number; u: number; v: number } {
    if (!intersection?.uv || typeof intersection.faceIndex !== "number")
      refuseValue("the intersection", "a raycaster's hit on this surface", intersection);
    const { patch, x, y } = this.surface.placeOf(intersection);
    if (patch >= patchCountOf(this.shown.model)) return { patch: -1, u: x, v: y };
    const surface = surfaceAt(inSpans(this.shown.model), patch);
    return {
      patch,
      u: kernelOf(surface.u).parameterAt(degreeOf(surface, "u"), x),
      v: kernelOf(surface.v).parameterAt(degreeOf(surface, "v"), y),
    };
  }

  /** An independent surface in the same place, with a copy of the material. */
  override clone(): this {
    const { model, layout, settings } = this.shown;
    const material = this.surface.material.clone();
    const twin = new LupasSurface(model, { ...settings, layout, material, autoRefine: this.autoRefine });
    twin.ownMaterial = material;
    twin.given = this.given;
    // All that was set on the mesh, such as its shadows and layers, but not its geometry.
    Object3D.prototype.copy.call(twin.surface, this.surface, true);
    for (const child of this.children) if (child !== this.surface) twin.add(child.clone());
    return twin.copy(this, false) as this;
  }

  /** Frees the GPU's memory. A material that was passed in is left to its owner. */
  override dispose(): void {
    clearTimeout(this.timer);
    this.surface.geometry.dispose();
    this.ownMaterial?.dispose();
  }

  private show(model: Model, layout: Layout, settings: SurfaceSettings): void {
    const { path = "shader" } = settings;
    checkChoice("the path", path, ["shader", "cpu"]);
    this.surface.show(model, layout, path);
    this.shown = { model, layout, settings };
  }

  private hasOnlyNewBases(model: Model): boolean {
    const { patches, curves, splines } = this.given;
    const hasSameLists = model?.patches === patches && model?.curves === curves && model?.splines === splines;
    if (!hasSameLists || patchCountOf(this.shown.model) <= MOST_SEARCHED_PATCHES) return false;
    return DIRECTIONS.some(
      (direction) => JSON.stringify(model[direction]) !== JSON.stringify(this.shown.model[direction]),
    );
  }

  /** A timer has no caller to refuse to: a shape that needs too many triangles keeps the samples it has. */
  private refineIfPossible(): void {
    try {
      this.refine();
    } catch (error) {
      if (!(error instanceof LupasError)) throw error;
    }
  }
}

function sample(model: Model, quality: Quality): Layout {
  return chooseLayout(model, quality, { minSegments: MIN_SEGMENTS });
}

/** Whether samples chosen for one model also suit the other: the same degrees, seams and poles. */
function connectAlike(a: Model, b: Model): boolean {
  if (capsKeyOf(capsOf(a)) !== capsKeyOf(capsOf(b))) return false;
  if (netsOf(a) === netsOf(b)) return true;
  // Moving points may turn or bend a cap.
  if (capsOf(a).length > 0 || !haveSameSpans(a, b)) return false;
  const [first, second] = [a, b].map((model) => {
    const { seams, collapsed } = topologyOf(netsOf(model));
    return JSON.stringify([seams, [...collapsed]]);
  });
  return first === second;
}
