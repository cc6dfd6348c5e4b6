import {
  BufferAttribute,
  BufferGeometry,
  DirectionalLight,
  DoubleSide,
  Group,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  MeshStandardMaterial,
  PerspectiveCamera,
  Scene,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { axesOf } from "../geometry/axes.ts";
import { hasSurface, type Model, modelBounds, modelSize } from "../geometry/model.ts";
import { inSpans } from "../geometry/spans.ts";
import { centreOf, subtract, type Vec3 } from "../geometry/vector.ts";
import { SURFACE_COLOR } from "../mesh/color-scale.ts";
import { joinPolylines, type Lines, traceCurve, traceIsolines, usualIsolines } from "../mesh/lines.ts";
import { chooseLayout } from "../mesh/tessellate.ts";
import { LupasSurface } from "../three/index.ts";

/** The camera's distance in model sizes: far enough for a ball round the model to fit the narrower side. */
const DISTANCE = 1.75;
/** In degrees, from the bottom of the picture to its top. */
const FIELD_OF_VIEW = 32;
/** Lines on a coarser mesh than this, as a share of the model's size, would sink into the surface. */
const LINE_TOLERANCE = 3e-4;
/** The lines are traced again once a slider has rested this long, which on a large model keeps it moving. */
const REST_MS = 60;

/** The 3D picture. It is drawn only when something has changed. */
export class Stage {
  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.01, 50);
  private readonly scene = new Scene();
  private readonly isolines = new LineSegments(
    undefined,
    new LineBasicMaterial({ color: "#12343d", transparent: true, opacity: 0.45 }),
  );
  private readonly curves = new LineSegments(undefined, new LineBasicMaterial({ color: "#d6336c" }));
  private readonly surface: LupasSurface;
  private readonly centre: Vec3;
  private timer?: number;

  constructor(view: HTMLElement, model: Model) {
    const { renderer, camera, scene } = this;
    const material = new MeshStandardMaterial({
      color: SURFACE_COLOR,
      roughness: 0.45,
      side: DoubleSide,
      // The surface is pushed back a little, so that the lines on it are not half hidden.
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 2,
    });
    const bounds = modelBounds(model);
    this.centre = centreOf(bounds);
    this.surface = new LupasSurface(model, { material });
    this.surface.position.fromArray(this.centre).negate();
    this.surface.addEventListener("refined", () => this.draw());

    // The model is centred, of size 1 and upright, whatever its own numbers.
    const { stretch } = axesOf(model);
    const sides = subtract(bounds.max, bounds.min);
    const fitted = new Group().add(this.surface, this.isolines, this.curves);
    fitted.scale
      .fromArray(stretch)
      .divideScalar(Math.hypot(...sides.map((side, c) => side * stretch[c])) || 1);
    const upright = new Group().add(fitted).rotateX(model.up === "z" ? -Math.PI / 2 : 0);
    const lamp = new DirectionalLight("white", 2);
    lamp.position.set(-2, 3, 2);
    scene.add(upright, camera.add(lamp, lamp.target), new HemisphereLight("white", "#5a6470", 1.3));

    camera.position.setFromSphericalCoords(DISTANCE, 1.1, 0.5);
    new OrbitControls(camera, renderer.domElement).addEventListener("change", () => this.draw());
    view.append(renderer.domElement);
    new ResizeObserver(() => {
      renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
      renderer.setSize(view.clientWidth, view.clientHeight);
      camera.aspect = view.clientWidth / view.clientHeight;
      camera.zoom = Math.min(camera.aspect, 1);
      camera.updateProjectionMatrix();
      this.draw();
    }).observe(view);
  }

  /** Shows the new surface at once, and its lines once the changes have stopped. */
  show(model: Model, hasIsolines: boolean): void {
    this.surface.update(model);
    this.isolines.visible = false;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.trace(model, hasIsolines), REST_MS);
    this.draw();
  }

  private trace(model: Model, hasIsolines: boolean): void {
    const tolerance = LINE_TOLERANCE * modelSize(model);
    const count = usualIsolines(model);
    const curves = inSpans(model).curves.map((curve) =>
      traceCurve(curve, tolerance).map(({ point }) => point),
    );
    setLines(this.curves, joinPolylines(curves, this.centre));
    this.isolines.visible = hasIsolines && hasSurface(model);
    if (this.isolines.visible)
      setLines(
        this.isolines,
        traceIsolines(
          model,
          chooseLayout(model, { tolerance }),
          { u: count, v: count, spacing: "shape" },
          this.centre,
        ),
      );
    this.draw();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
  }
}

function setLines(object: LineSegments, { positions, indices }: Lines): void {
  object.geometry.dispose();
  object.geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
}
