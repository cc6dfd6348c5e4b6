import {
  DoubleSide,
  Group,
  MeshStandardMaterial,
  type Intersection,
  type Material,
  type Mesh,
  type Object3DEventMap,
} from "three";
import { kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { checkModel } from "../geometry/check.ts";
import { degreeOf, type Model } from "../geometry/model.ts";
import type { Layout } from "../mesh/layout.ts";
import { chooseLayout, type Quality } from "../mesh/tessellate.ts";
import { SurfaceMesh } from "./surface-mesh.ts";

export interface SurfaceSettings extends Quality {
  /** Where vertices are evaluated. The default is "shader". */
  readonly path?: "shader" | "cpu";
}

export interface LupasSurfaceOptions extends SurfaceSettings {
  /** Any WebGL mesh material. Its vertex shader is extended, so give each surface its own. */
  readonly material?: Material;
  /** Whether to call `refine` a moment after the last `update`. The default is true. */
  readonly autoRefine?: boolean;
  /** @internal Samples chosen elsewhere, as the viewer does in a worker. */
  readonly layout?: Layout;
}

export interface LupasSurfaceEvents extends Object3DEventMap {
  /** The samples were chosen anew. A scene that draws on demand should draw again. */
  refined: object;
}

const REFINE_DELAY_MS = 250;
/** Samples kept while parameters change must leave room for a flat direction to bend. */
const MIN_SEGMENTS = 4;

/** A model's patches as one three.js object, in model coordinates and one draw call. */
export class LupasSurface extends Group<LupasSurfaceEvents> {
  private readonly surface: SurfaceMesh;
  private ownMaterial?: Material;
  private readonly autoRefine: boolean;
  private shown: { model: Model; layout: Layout; settings: SurfaceSettings };
  private timer?: ReturnType<typeof setTimeout>;

  constructor(model: Model, options: LupasSurfaceOptions = {}) {
    super();
    const { material, autoRefine = true, layout, segments, tolerance, path } = options;
    const settings = { segments, tolerance, path };
    this.shown = { model: checkModel(model), layout: layout ?? sample(model, settings), settings };
    this.autoRefine = autoRefine;
    this.surface = new SurfaceMesh(
      material ??
        (this.ownMaterial = new MeshStandardMaterial({ color: 0x4aa3bd, roughness: 0.4, side: DoubleSide })),
    );
    this.add(this.surface);
    this.show(model, this.shown.layout, settings);
    this.surface.geometry.catchUp();
  }

  /** The child that is drawn: set `material`, `castShadow` and the like here. */
  get mesh(): Mesh {
    return this.surface;
  }

  get model(): Model {
    return this.shown.model;
  }

  /**
   * Shows a changed model. Models are immutable: pass a new one that shares what did not change.
   * The samples are kept, so on the shader path new bases cost two small tables, whatever the model's size.
   */
  update(model: Model, settings: SurfaceSettings = {}): void {
    const before = this.shown;
    const { segments, tolerance } =
      settings.segments === undefined && settings.tolerance === undefined ? before.settings : settings;
    const next = { segments, tolerance, path: settings.path ?? before.settings.path };
    const keepsSamples =
      checkModel(model).patches.length === before.model.patches.length &&
      segments === before.settings.segments &&
      tolerance === before.settings.tolerance;
    this.show(model, keepsSamples ? before.layout : sample(model, next), next);
    clearTimeout(this.timer);
    if (!keepsSamples) this.surface.geometry.catchUp();
    else if (this.autoRefine) this.timer = setTimeout(() => this.refineIfPossible(), REFINE_DELAY_MS);
  }

  /** Chooses the samples for the present shape, and brings the geometry's attributes up to date for exporters. */
  refine(): void {
    clearTimeout(this.timer);
    const { model, settings } = this.shown;
    this.show(model, sample(model, settings), settings);
    this.surface.geometry.catchUp();
    this.dispatchEvent({ type: "refined" });
  }

  /** The patch and parameters at which a raycaster hit this surface. */
  locate(intersection: Intersection): { patch: number; u: number; v: number } {
    const { patch, x, y } = this.surface.placeOf(intersection);
    const { u, v, patches } = this.model;
    return {
      patch,
      u: kernelOf(u).parameterAt(degreeOf(patches[patch], "u"), x),
      v: kernelOf(v).parameterAt(degreeOf(patches[patch], "v"), y),
    };
  }

  /** An independent surface in the same place, with a copy of the material. */
  override clone(): this {
    const { model, layout, settings } = this.shown;
    const material = this.surface.material.clone();
    const twin = new LupasSurface(model, { ...settings, layout, material, autoRefine: this.autoRefine });
    twin.ownMaterial = material;
    for (const child of this.children) if (child !== this.surface) twin.add(child.clone());
    return twin.copy(this, false) as this;
  }

  /** Frees the GPU's memory. A material that was passed in is left to its owner. */
  override dispose(): void {
    clearTimeout(this.timer);
    this.surface.dispose();
    this.ownMaterial?.dispose();
  }

  /** @internal */
  show(model: Model, layout: Layout, settings: SurfaceSettings): void {
    const { path = "shader" } = settings;
    if (path !== "shader" && path !== "cpu")
      throw new LupasError(`the path is "shader" or "cpu", not ${path}`);
    this.surface.show(model, layout, path);
    this.shown = { model, layout, settings };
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
