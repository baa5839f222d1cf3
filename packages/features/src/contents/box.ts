import {
  counted,
  defineFeaturizer,
  moments,
  rounded,
  seriesByEnsemble,
  z,
  type Feature,
} from "@enscope/core";

const columns = (names: string, unit: string): Feature[] =>
  names.split(" ").map((name) => ({ name, kind: "box", unit }));

const COLUMNS = [
  ...columns("a b c", "Å"),
  ...columns("alpha beta gamma", "degrees"),
  { name: "volume", label: "Volume", kind: "box", unit: "Å³" },
  ...columns("ax ay az bx by bz cx cy cz", "Å"),
];

/** The box of each frame. The cells are empty in a frame without one. */
export const box = defineFeaturizer({
  name: "box",
  summary: "Lengths, angles, volume and vectors of the periodic box, in each frame",
  options: z.object({}),
  prepare: () => ({
    atoms: [],
    columns: COLUMNS,
    compute(frame, row) {
      if (!frame.box) return;
      frame.box.cell(row);
      row[6] = frame.box.volume;
      row.set(frame.box.vectors, 7);
    },
  }),
  findings({ tables: { features } }) {
    const { count, mean } = moments(features.dense("volume"));
    if (count === 0) return ["No frame has a periodic box."];
    return [
      `The box has a mean volume of ${rounded(mean, "Å³", 6)} in ${count < features.length ? `${count} of ` : ""}${counted(features.length, "frame")}.`,
    ];
  },
  charts: ({ tables: { features } }) =>
    moments(features.dense("volume")).count > 0
      ? [
          {
            name: "volume",
            title: "Volume of the box against time",
            caption: "Each line is a replica.",
            spec: seriesByEnsemble(features.pick(["volume"])),
          },
        ]
      : [],
});
