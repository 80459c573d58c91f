// Uses the Java client that .ci/clients generates. Arguments: the service's URL, and a pump list.

import com.fasterxml.jackson.databind.DeserializationFeature;
import java.io.File;
import java.math.BigDecimal;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.CalculationsApi;
import org.openapitools.client.api.RegisterApi;
import org.openapitools.client.model.*;

public class Consumer {
  public static void main(String[] arguments) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(arguments[0]);

    Head head = new Head().value(new BigDecimal(80)).unit(Head.UnitEnum.FT);
    PressureLevel suction = new PressureLevel().value(new BigDecimal(35)).unit(PressureLevel.UnitEnum.PSIG);
    ModelCase reference =
        new ModelCase()
            .pump(new Pump().shutoff(new Shutoff().head(head)))
            .fluid(new Fluid().specificGravity(BigDecimal.ONE))
            .suction(new Suction().pressure(suction));
    GaugeResult pressure = new CalculationsApi(client).maxBlockedDischarge(reference).getMaxBlockedDischargePressure();

    RegisterResult list =
        new RegisterApi(client)
            .maxBlockedDischargeRegister(new File(arguments[1]), null, null, null, null, null, null, null);

    Caution later =
        client
            .getObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .readValue("{\"code\": \"a\", \"message\": \"b\", \"later\": 1}", Caution.class);

    System.out.printf(
        "%s %s; %d pumps, the second at %s; a new field is kept: %s%n",
        pressure.getValue(),
        pressure.getUnit(),
        list.getSummary().getCalculated(),
        list.getResults().get(1).getResult().getMaxBlockedDischargePressure().getValue(),
        later.getAdditionalProperty("later"));
  }
}
