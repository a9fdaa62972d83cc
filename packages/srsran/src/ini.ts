type Value = string | number | boolean | undefined;

/** Sections of options. An option that is undefined is left to the program's default. */
export type Ini = Readonly<Record<string, Readonly<Record<string, Value>>>>;

/** The main config file of an srsRAN program. */
export function formatIni(sections: Ini): string {
  return Object.entries(sections)
    .map(([name, options]) => {
      const lines = Object.entries(options).flatMap(([key, value]) =>
        value === undefined ? [] : `${key} = ${value}\n`,
      );
      return lines.length > 0 ? `[${name}]\n${lines.join('')}` : '';
    })
    .filter(Boolean)
    .join('\n');
}

/** srsRAN wants all digits of a PLMN, while labs write `mcc: 1` and `mnc: 1` for 001-01. */
export function plmnOptions({ mcc, mnc }: { mcc: string; mnc: string }): { mcc: string; mnc: string } {
  return { mcc: mcc.padStart(3, '0'), mnc: mnc.padStart(2, '0') };
}
