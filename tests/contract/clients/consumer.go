// Uses the generated Go client, and prints expected.txt. Arguments: the service's URL, and a curve file.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	api "github.com/GIT_USER_ID/GIT_REPO_ID"
)

var ctx = context.WithValue(context.Background(), api.ContextAccessToken, os.Getenv("DEADHEAD_API_KEY"))

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func newCase(pressure float64) api.Case {
	pump, fluid, suction := api.NewPump(), api.NewFluid(), api.NewSuction()
	pump.SetShutoff(*api.NewShutoff(*api.NewHead(80, "ft")))
	fluid.SetSpecificGravity(1)
	suction.SetPressure(*api.NewPressureLevel(pressure, "psig"))
	return api.Case{Pump: *pump, Fluid: *fluid, Suction: *suction}
}

func rated(mawp float64) api.Case {
	request := newCase(35)
	request.Equipment = []api.Equipment{{Tag: "E-1", Mawp: *api.NewRating(mawp, "psig")}}
	return request
}

func shown(pressure api.GaugeResult) string {
	return fmt.Sprint(pressure.Value, " ", pressure.Unit)
}

func main() {
	configuration := api.NewConfiguration()
	configuration.Servers = api.ServerConfigurations{{URL: os.Args[1]}}
	client := api.NewAPIClient(configuration)

	report := func(name string, request api.Case) *api.CaseResult {
		result, _, err := client.CalculationsAPI.MaxBlockedDischarge(ctx).Case_(request).Execute()
		check(err)
		verdict := "no verdict"
		if result.HasVerdict() {
			verdict = result.GetVerdict()
		}
		fmt.Printf("%s: %s, %s, %s\n", name, result.Conclusion, verdict, shown(result.MaxBlockedDischargePressure))
		return result
	}
	report("rated 150 psig", rated(150))
	report("rated 60 psig", rated(60))
	report("not rated", newCase(2200.123456))

	curveFile, err := os.Open(os.Args[2])
	check(err)
	parsed, _, err := client.CurvesAPI.ParseCurves(ctx).File(curveFile).Execute()
	check(err)
	curves, err := json.Marshal(parsed.Curves)
	check(err)
	onACurve := rated(150)
	onACurve.Pump = api.Pump{}
	check(json.Unmarshal(curves, &onACurve.Pump.Curves))
	for _, warning := range report("from a curve file", onACurve).Warnings {
		if warning.Severity == "doubt" {
			fmt.Println("its doubt:", warning.Code)
		}
	}

	faster, changes, trip := api.NewPumpChanges(), api.NewChanges(), api.NewScenario("trip")
	faster.SetOverspeedPercent(10)
	changes.SetPump(*faster)
	trip.SetChanges(*changes)
	study := api.Study{Base: rated(75), Scenarios: []api.Scenario{*trip}}
	comparison, _, err := client.ScenariosAPI.MaxBlockedDischargeScenarios(ctx).Study(study).Execute()
	check(err)
	fmt.Printf("study: %s, %s\n", comparison.Conclusion, shown(comparison.MaxBlockedDischargePressure))

	twoWays := newCase(35)
	twoWays.Fluid.SetApiGravity(10)
	_, _, err = client.CalculationsAPI.MaxBlockedDischarge(ctx).Case_(twoWays).Execute()
	var refusal *api.GenericOpenAPIError
	if errors.As(err, &refusal) {
		problem := refusal.Model().(api.Problem)
		fmt.Println("refusal:", problem.Status, problem.Code, problem.Errors[0].Pointer)
	}

	sheetFile, _, err := client.SheetAPI.MaxBlockedDischargeSheet(ctx).Case_(rated(150)).Execute()
	check(err)
	sheet, err := io.ReadAll(sheetFile)
	check(err)
	if strings.Contains(string(sheet), "69.64") {
		fmt.Println("sheet shows: 69.64")
	}

	template, _, err := client.RegisterAPI.RegisterTemplate(ctx).Execute()
	check(err)
	pumps, _, err := client.RegisterAPI.MaxBlockedDischargeRegister(ctx).File(template).Execute()
	check(err)
	second := shown(pumps.Results[1].Result.MaxBlockedDischargePressure)
	fmt.Printf("template: %d pumps, the second at %s\n", pumps.Summary.Calculated, second)

	var later api.Fault
	check(json.Unmarshal([]byte(`{"pointer": "", "detail": "", "later": 1}`), &later))
	fmt.Println("a later release's field is kept:", later.AdditionalProperties["later"])
}
