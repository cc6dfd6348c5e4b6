// Small files in each spline format. Each holds the same tube of radius 2 and height 3, whose area is 12π.

const HALF = Math.SQRT1_2;
const RING = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
];
const KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
/** x, y, z and weight, with u fastest. */
const POINTS = [0, 3].flatMap((z) => RING.map(([x, y], k) => [2 * x, 2 * y, z, k % 2 ? HALF : 1]));

export const stepFile = (entities) =>
  `ISO-10303-21;\nHEADER;\nFILE_NAME('a;b');\nENDSEC;\nDATA;\n${entities}\nENDSEC;\nEND-ISO-10303-21;\n`;

export const STEP_TUBE = `
#1=CARTESIAN_POINT('',(0.,0.,0.));#2=CARTESIAN_POINT('',(0.,0.,3.));#3=DIRECTION('',(0.,0.,1.));
#4=AXIS2_PLACEMENT_3D('',#1,#3,$);#5=AXIS2_PLACEMENT_3D('',#2,#3,$);
#6=CARTESIAN_POINT('',(2.,0.,0.));#7=CARTESIAN_POINT('',(2.,0.,3.));#8=VERTEX_POINT('',#6);#9=VERTEX_POINT('',#7);
#10=CIRCLE('',#4,2.);#11=CIRCLE('',#5,2.);#12=EDGE_CURVE('',#8,#8,#10,.T.);#13=EDGE_CURVE('',#9,#9,#11,.T.);
#14=ORIENTED_EDGE('',*,*,#12,.T.);#15=ORIENTED_EDGE('',*,*,#13,.F.);#16=EDGE_LOOP('',(#14));#17=EDGE_LOOP('',(#15));
#18=FACE_BOUND('',#16,.T.);#19=FACE_BOUND('',#17,.T.);#20=CYLINDRICAL_SURFACE('',#4,2.);
#21=ADVANCED_FACE('',(#18,#19),#20,.T.);#22=OPEN_SHELL('',(#21));#23=SHELL_BASED_SURFACE_MODEL('',(#22));
#24=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));
#25=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#24))REPRESENTATION_CONTEXT('',''));
#26=MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#23),#25);`;

/** Each entity is its type and parameters, and perhaps the number of its transform. Entity k has the number 2k + 1. */
export function igesFile(entities) {
  const numbered = (lines, mark) =>
    lines.map((line, k) => `${line.padEnd(72)}${mark}${String(k + 1).padStart(7)}`);
  const fields = (...values) => values.map((value) => String(value).padStart(8)).join("");
  const [directory, parameters] = [[], []];
  entities.forEach(({ values, transform = 0, form = 0 }, k) => {
    const lines = `${values.join()};`.match(/.{0,63}[,;]/g);
    directory.push(
      fields(values[0], parameters.length + 1, 0, 0, 0, 0, transform, 0, "00000000"),
      fields(values[0], 0, 0, lines.length, form),
    );
    parameters.push(...lines.map((line) => line.padEnd(64) + fields(2 * k + 1)));
  });
  return [
    ...numbered([""], "S"),
    ...numbered([",,1Ha,1Hb,1Hc,1Hd,32,38,6,308,15,1He,1.,10,2HCM;"], "G"),
    ...numbered(directory, "D"),
    ...numbered(parameters, "P"),
    ...numbered([""], "T"),
  ].join("\n");
}

export const SPLINE_FILES = {
  step: stepFile(STEP_TUBE),
  "iges spline": igesFile([
    {
      values: [
        128,
        8,
        1,
        2,
        1,
        0,
        0,
        0,
        0,
        0,
        ...KNOTS,
        0,
        0,
        1,
        1,
        ...POINTS.map((point) => point[3]),
        ...POINTS.flatMap((point) => point.slice(0, 3)),
        0,
        4,
        0,
        1,
      ],
    },
  ]),
  "iges revolved": igesFile([
    { values: [110, 0, 0, 0, 0, 0, 1] },
    { values: [110, 2, 0, 2, 2, 0, -1] },
    { values: [120, 1, 3, 0, 2 * Math.PI], transform: 7 },
    { values: [124, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1] },
  ]),
  "free-form obj": [
    ...POINTS.map((point) => `v ${point.join(" ")}`),
    "cstype rat bspline\ndeg 2 1",
    `surf 0 4 0 1 \\\n ${POINTS.map((_, k) => k - POINTS.length).join(" ")}`,
    `parm u ${KNOTS.join(" ")}\nparm v 0 0 1 1\nend\n`,
  ].join("\n"),
  g2: `200 1 0 0\n3 1\n9 3\n${KNOTS.join(" ")}\n2 2\n0 0 1 1\n${POINTS.map(([x, y, z, w]) => `${w * x} ${w * y} ${w * z} ${w}\n`).join("")}`,
  "geomdl json": JSON.stringify({
    shape: {
      type: "surface",
      data: [
        {
          degree_u: 2,
          degree_v: 1,
          size_u: 9,
          size_v: 2,
          knotvector_u: KNOTS,
          knotvector_v: [0, 0, 1, 1],
          control_points: {
            points: RING.flatMap((_, i) => [POINTS[i], POINTS[9 + i]].map((point) => point.slice(0, 3))),
            weights: RING.flatMap((_, i) => [POINTS[i][3], POINTS[i][3]]),
          },
        },
      ],
    },
  }),
};
