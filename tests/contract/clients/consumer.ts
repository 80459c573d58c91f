// Uses the generated TypeScript client, and prints expected.txt. Arguments: the service's URL, and a curve file.

import { readFileSync } from "node:fs";
import * as api from "./index";

const [url, curveFile] = process.argv.slice(2);
const client = new api.Configuration({ basePath: url, accessToken: process.env.DEADHEAD_API_KEY });

function newCase(suction: number): api.Case {
  return {
    pump: { shutoff: { head: { value: 80, unit: "ft" } } },
    fluid: { specificGravity: 1 },
    suction: { pressure: { value: suction, unit: "psig" } },
  };
}

function rated(mawp: number): api.Case {
  return { ...newCase(35), equipment: [{ tag: "E-1", mawp: { value: mawp, unit: "psig" } }] };
}

function shown(pressure: api.GaugeResult): string {
  return `${pressure.value} ${pressure.unit}`;
}

async function report(name: string, request: api.Case): Promise<api.CaseResult> {
  const result = await new api.CalculationsApi(client).maxBlockedDischarge({ _case: request });
  const pressure = shown(result.maxBlockedDischargePressure);
  console.log(`${name}: ${result.conclusion}, ${result.verdict ?? "no verdict"}, ${pressure}`);
  return result;
}

// @ts-expect-error A head with no unit must not compile.
const forgotten: api.Head = { value: 80 };

async function main(): Promise<void> {
  await report("rated 150 psig", rated(150));
  await report("rated 60 psig", rated(60));
  await report("not rated", newCase(2200.123456));

  const parsed = await new api.CurvesApi(client).parseCurves({ file: new Blob([readFileSync(curveFile, "utf8")]) });
  const result = await report("from a curve file", { ...rated(150), pump: { curves: parsed.curves } });
  for (const warning of result.warnings.filter((each) => each.severity === "doubt")) {
    console.log("its doubt:", warning.code);
  }

  const study = { base: rated(75), scenarios: [{ name: "trip", changes: { pump: { overspeedPercent: 10 } } }] };
  const comparison = await new api.ScenariosApi(client).maxBlockedDischargeScenarios({ study });
  console.log(`study: ${comparison.conclusion}, ${shown(comparison.maxBlockedDischargePressure)}`);

  try {
    await report("not refused", { ...newCase(35), fluid: { specificGravity: 1, apiGravity: 10 } });
  } catch (refusal) {
    if (!(refusal instanceof api.ResponseError)) throw refusal;
    const problem = api.ProblemFromJSON(await refusal.response.json());
    console.log(`refusal: ${problem.status} ${problem.code} ${problem.errors?.[0].pointer}`);
  }

  const sheet = await (await new api.SheetApi(client).maxBlockedDischargeSheet({ _case: rated(150) })).text();
  console.log("sheet shows:", sheet.includes("69.64") ? "69.64" : sheet);

  const lists = new api.RegisterApi(client);
  const pumps = await lists.maxBlockedDischargeRegister({ file: await lists.registerTemplate() });
  const second = shown(pumps.results[1].result!.maxBlockedDischargePressure);
  console.log(`template: ${pumps.summary.calculated} pumps, the second at ${second}`);

  const later = api.FaultFromJSON({ pointer: "", detail: "", later: 1 });
  console.log(`a later release's field is kept: ${later.later}`);
}

main();
