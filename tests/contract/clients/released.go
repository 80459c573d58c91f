// Reads the answer to the reference case with the Go client of a released contract. Argument: the service's URL.
package main

import (
	"context"
	"fmt"
	"os"

	api "github.com/GIT_USER_ID/GIT_REPO_ID"
)

func main() {
	configuration := api.NewConfiguration()
	configuration.Servers = api.ServerConfigurations{{URL: os.Args[1]}}
	configuration.AddDefaultHeader("Authorization", "Bearer "+os.Getenv("DEADHEAD_API_KEY"))

	var request api.Case
	request.Pump.SetShutoff(api.Shutoff{Head: api.Head{Value: 80, Unit: "ft"}})
	request.Fluid.SetSpecificGravity(1)
	request.Suction.SetPressure(api.PressureLevel{Value: 35, Unit: "psig"})

	calculations := api.NewAPIClient(configuration).CalculationsAPI
	result, _, err := calculations.MaxBlockedDischarge(context.Background()).Case_(request).Execute()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.MaxBlockedDischargePressure.Value, result.MaxBlockedDischargePressure.Unit)
}
