import { ObjectLoader, Box3, Group, MeshBasicMaterial, Raycaster, Vector3 } from "three";
import { afterEach, describe, expect, it, vi } from "vitest";
import { modelOf } from "../../../src/geometry/model.ts";
import { evaluateSurface, surfaceOf, tessellate } from "../../../src/index.ts";
import { LupasSurface } from "../../../src/three/index.ts";
import { expectClose } from "../../support/close.ts";
import { bumpyModel, example, gridOf, lupas, phillips } from "../../support/shapes.ts";

const boxOf = ({ min, max }) => [min.toArray(), max.toArray()];

afterEach(() => vi.useRealTimers());

describe.each(["shader", "cpu"])("LupasSurface on the %s path", (path) => {
  it("has the bounds of the reshaped surface, also outside the control net", () => {
    const dome = example("dome");
    const surface = new LupasSurface(dome, { path, segments: 24, autoRefine: false });
    for (const u of [lupas(0.01), { family: "h-bernstein", h: -0.7 }]) {
      surface.update({ ...dome, u });
      const { geometry } = surface.mesh;
      const sphere = geometry.boundingSphere.clone().applyMatrix4(surface.mesh.matrixWorld);
      const { positions } = tessellate(surface.model, { segments: 24 });
      expectClose(boxOf(new Box3().setFromObject(surface)), boxOf(new Box3().setFromArray(positions)), 1e-5);
      for (let k = 0; k < positions.length; k += 3) {
        expect(sphere.distanceToPoint(new Vector3().fromArray(positions, k))).toBeLessThan(1e-5);
      }
    }
  });

  it("shows a model that was edited in place", () => {
    const model = bumpyModel(2, 2, lupas(1));
    const surface = new LupasSurface(model, { path, segments: 2, autoRefine: false });
    model.patches[0].points[0][0][2] = 5;
    surface.refine();
    expectClose(new Box3().setFromObject(surface).max.z, 5, 1e-6);
    model.patches[0].points[0][0][2] = 7;
    surface.update(model);
    expectClose(new Box3().setFromObject(surface).max.z, 7, 1e-6);
  });

  it("leaves no hole when a patch with a pole becomes a square", () => {
    const [pole, square] = [(i, j) => [i, i * j, 0], (i, j) => [i, j, 0]].map((point) =>
      modelOf({ patches: [{ points: gridOf(1, 1, point) }] }),
    );
    const surface = new LupasSurface(pole, { path, segments: 4, autoRefine: false });
    surface.update(square);
    expect(surface.mesh.geometry.index.count).toBe(3 * 2 * 4 * 4);
  });

  it("is hit by a ray where weights carry a negative basis far from its net", () => {
    const patch = {
      points: gridOf(2, 1, (i, j) => [i, j, i % 2]),
      weights: gridOf(2, 1, (i) => [24, 1, 1][i]),
    };
    const surface = new LupasSurface(modelOf({ u: phillips(1.5), patches: [patch] }), {
      path,
      autoRefine: false,
    });
    surface.updateMatrixWorld();
    for (const u of [0.7, 0.8, 0.85, 0.9]) {
      const { point, normal } = evaluateSurface(surfaceOf(surface.model), u, 0.4);
      const way = new Vector3(...normal).negate();
      const [hit] = new Raycaster(new Vector3(...point).addScaledVector(way, -0.05), way).intersectObject(
        surface,
      );
      expectClose(hit.distance, 0.05, 0.01);
    }
  });

  it("is hit by a ray where the reshaped surface is, under any parent", () => {
    const vase = example("vase");
    const surface = new LupasSurface(vase, { path, autoRefine: false });
    const parent = new Group().add(surface);
    parent.position.set(5, 0, 0);
    parent.rotation.x = 1;
    parent.updateMatrixWorld();
    surface.update({ ...vase, u: lupas(0.1), v: lupas(0.2) });
    const { point, normal } = evaluateSurface(surfaceOf(surface.model, 5), 0.9, 0.6);
    const target = parent.localToWorld(new Vector3(...point));
    const outwards = new Vector3(...normal).transformDirection(parent.matrixWorld);
    const hits = new Raycaster(target.clone().add(outwards), outwards.negate()).intersectObject(parent);
    expect(hits).toHaveLength(4);
    expect(hits[0].point.distanceTo(target)).toBeLessThan(0.005);
    const { patch, u, v } = surface.locate(hits[0]);
    expectClose([patch, u, v], [5, 0.9, 0.6], 0.005);
  });
});

describe("LupasSurface", () => {
  it("leaves every vertex alone on a parameter change, and refines once the changes stop", () => {
    vi.useFakeTimers();
    const saddle = example("saddle");
    const surface = new LupasSurface(saddle);
    const refined = vi.fn();
    surface.addEventListener("refined", refined);
    const state = () =>
      Object.values(surface.mesh.geometry.attributes).map(({ id, version }) => [id, version]);
    const before = state();
    for (const q of [0.5, 0.1, 0.01]) {
      surface.update({ ...saddle, u: lupas(q) });
      vi.advanceTimersByTime(100);
    }
    expect(state()).toEqual(before);
    vi.runAllTimers();
    expect(refined).toHaveBeenCalledOnce();
    expect(state()).not.toEqual(before);
  });

  it("follows a change of patches, degree, quality and path", () => {
    const surface = new LupasSurface(example("saddle"), { segments: 4, autoRefine: false });
    const vertices = () => surface.mesh.geometry.attributes.position.count;
    surface.update(example("ribbon"));
    const { positions } = tessellate(example("ribbon"), { segments: 4 });
    expectClose(boxOf(new Box3().setFromObject(surface)), boxOf(new Box3().setFromArray(positions)), 1e-5);
    surface.update(example("torus"), { path: "cpu" });
    expect(vertices()).toBe(16 * 25);
    surface.update(surface.model, { segments: 2 });
    expect(vertices()).toBe(16 * 9);
  });

  it("is cloned with its scene, and the twin changes alone", () => {
    const surface = new LupasSurface(example("dome"), { autoRefine: false });
    surface.position.z = 3;
    const [twin] = new Group().add(surface).clone().children;
    const top = (object) => new Box3().setFromObject(object).max.z;
    expect(top(twin)).toBeCloseTo(4.6, 2);
    twin.update({ ...twin.model, u: lupas(0.001) });
    expect(top(twin)).toBeGreaterThan(top(surface) + 0.5);
  });

  it("gives the new shape to whatever reads it, without a call to refine", () => {
    const surface = new LupasSurface(example("dome"), { segments: 4, autoRefine: false });
    const { geometry } = surface.mesh;
    const before = [geometry.attributes.position.getZ(12), geometry.attributes.position.version];
    surface.update({ ...surface.model, u: lupas(0.01) });
    const wanted = [...tessellate(surface.model, { segments: 4 }).positions];
    expect(geometry.attributes.position.version).toBeGreaterThan(before[1]);
    const [loaded] = new ObjectLoader().parse(surface.toJSON()).children;
    for (const each of [loaded.geometry, geometry.clone(), surface.mesh.clone().geometry]) {
      expect(Object.keys(each.attributes)).toEqual(["position", "normal", "uv"]);
      expectClose([...each.attributes.position.array], wanted, 1e-6);
    }
  });

  it("leaves its material and its scale alone, and clones what was set on its mesh", () => {
    const material = new MeshBasicMaterial();
    const surface = new LupasSurface(example("vase"), { material, segments: 2 });
    Object.assign(surface.mesh, { castShadow: true, renderOrder: 3 });
    expect([material.version, material.onBeforeCompile, surface.mesh.scale.x]).toEqual([
      0,
      new MeshBasicMaterial().onBeforeCompile,
      1,
    ]);
    expect(surface.clone().mesh).toMatchObject({ castShadow: true, renderOrder: 3 });
  });

  it("refuses a bad model and keeps the one it has", () => {
    const saddle = example("saddle");
    const surface = new LupasSurface(saddle);
    expect(() => surface.update({ ...saddle, u: lupas(1e4) })).toThrow(/limit of 0.001 to 1,000/);
    expect(() => surface.update(saddle, { segments: 1e5 })).toThrow(/limit of 20,000,000/);
    expect(surface.model).toBe(saddle);
  });

  it("disposes of what it made, stops its timer, and leaves a given material alone", () => {
    vi.useFakeTimers();
    const material = new MeshBasicMaterial();
    const surface = new LupasSurface(example("saddle"), { material });
    const [geometryFreed, materialFreed] = [vi.fn(), vi.fn()];
    surface.mesh.geometry.addEventListener("dispose", geometryFreed);
    material.addEventListener("dispose", materialFreed);
    surface.update({ ...surface.model, u: lupas(2) });
    surface.dispose();
    expect([geometryFreed.mock.calls.length, materialFreed.mock.calls.length, vi.getTimerCount()]).toEqual([
      1, 0, 0,
    ]);
  });
});
