// Chromium says where each shape of a drawing lies, and the reader must agree.

import { arcLength, evenPoints, readModel } from "../../src/index.ts";
import { expect, expectNear, test } from "./viewer.ts";

const PATH = '<path id="shape" d="M10 10C40 0 50 40 20 30q-5 9 3 12a8 5 20 1 0 9 4"';
const RECT = '<rect id="shape" x="10" y="20" width="30" height="15"';
const withTransform = (transform) => `${PATH} transform="${transform}"/>`;

const DRAWINGS = [
  ...[
    "translate(60-5)",
    "matrix(.5.5-.5.5 1e1,2)",
    "rotate(30 10 20)scale(2,.5) , skewX(20)",
    "skewY(-10) translate(+3)",
    "translate(5) nonsense(1)",
    "rotate(30,10)",
    "translate(5px,5px)",
  ].map(withTransform),
  `${RECT} transform="rotate(90)" transform-origin="50 50"/>`,
  `${RECT} transform="scale(2)" transform-origin="right top"/>`,
  `${RECT} transform="translate(50)" style="transform: rotate(0.1turn) translate(10%, 2mm)"/>`,
  `${RECT} transform="translate(50)" style="transform: translate(5, 5)"/>`,
  `<style>g > .a { transform: scaleY(2) } .a { transform: scale(3); transform-box: fill-box; transform-origin: center }</style><g>${RECT} class="b a"/></g>`,
  `<style>#shape { transform: skew(10deg, 5deg) } rect { transform: translateX(9px) !important }</style>${RECT}/>`,
  `<svg x="20" y="10" width="50%" height="30" viewBox="5 5 60 60">${PATH}/></svg>`,
  `<svg width="80" height="30" viewBox="0 0 60 60" preserveAspectRatio="xMaxYMin slice">${PATH}/></svg>`,
  `<svg width="80" height="30" viewBox="0 0 60 60" preserveAspectRatio="none"><circle id="shape" cx="50%" cy="20" r="10%"/></svg>`,
  '<ellipse id="shape" cx="1cm" cy="40%" rx="12"/>',
  `${RECT} rx="40" ry="4"/>`,
  `${RECT} rx="0" ry="4"/>`,
  '<g transform="rotate(10)"><polygon id="shape" points="1,2 30-4 20,30"/></g>',
];

const PAGES = [
  { attributes: 'width="200" height="100" viewBox="0 0 200 100"', pixels: 1, height: 100 },
  { attributes: 'width="80mm" height="60mm" viewBox="-10 5 200 100"', pixels: 96 / 25.4, height: 60 },
  { attributes: 'width="3in" height="2in"', pixels: 96, height: 2 },
];

// Chromium reports the transforms that are wrong on purpose.
test.use({ tolerated: /attribute transform/ });

test("shapes lie where Chromium draws them", async ({ page }) => {
  for (const [k, content] of DRAWINGS.entries()) {
    const { attributes, pixels, height } = PAGES[k % PAGES.length];
    const drawing = `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${content}</svg>`;
    await page.setContent(`<body style="margin:0">${drawing}`);
    const drawn = await page.evaluate(() => {
      const shape = document.getElementById("shape");
      const at = (share) =>
        shape.getPointAtLength(share * shape.getTotalLength()).matrixTransform(shape.getScreenCTM());
      return Array.from({ length: 401 }, (_, step) => at(step / 400)).map(({ x, y }) => [x, y]);
    });
    const theirs = drawn.map(([x, y]) => [x / pixels, height - y / pixels]);
    const { curves } = readModel(drawing).model;
    const ours = evenPoints(curves, 2000).map(({ point }) => point);
    const size = arcLength(curves);
    const gapTo = (points) => (place) =>
      Math.min(...points.map(([x, y]) => Math.hypot(x - place[0], y - place[1])));
    await test.step(content, () => {
      expect(Math.max(...theirs.map(gapTo(ours))) / size).toBeLessThan(1e-3);
      expect(Math.max(...ours.map(gapTo(theirs))) / size).toBeLessThan(4e-3);
    });
  }
});

test("what is hidden is what Chromium hides", async ({ page }) => {
  const lines = (...list) => list.map((attributes, k) => `<path d="M${k} 0v1" ${attributes}/>`).join("");
  const drawing = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 1"><style>
    /* .a { display: none } */ .b, g.c path:not(.d) { display: none } #e { display: inline } [data-x^=n] { opacity: 0 }
    @media print { .a { display: none } }</style>
    <g class="c">${lines('class="d a"', "", 'class="b d" id="e"', 'class="d" data-x="no"')}</g>
    <g visibility="hidden" transform="translate(4)">${lines("", 'style="visibility: visible"')}</g>
    <g transform="translate(6)">${lines('display="none" style="display: block"', 'class="b" display="inline"')}</g></svg>`;
  await page.setContent(drawing);
  const shown = await page.evaluate(() =>
    [...document.querySelectorAll("path")].flatMap((path, k) => {
      const { display, visibility, opacity } = getComputedStyle(path);
      return display !== "none" && visibility === "visible" && opacity !== "0" ? k : [];
    }),
  );
  expectNear(
    readModel(drawing).model.curves.map(({ points }) => points[0][0]),
    shown,
  );
});
