// A program written against release 1.0.0. It runs on the Java client of each released contract.
// Arguments: the service's URL.

import java.math.BigDecimal;
import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

public class Released {
  public static void main(String[] arguments) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(arguments[0]);
    client.setRequestInterceptor(each -> each.header("Authorization", "Bearer " + System.getenv("DEADHEAD_API_KEY")));

    // The head is estimated, 64 ft × 1.25, so that the answer holds a warning.
    Head head = new Head().value(new BigDecimal(64)).unit(Head.UnitEnum.FT);
    PressureLevel suction = new PressureLevel().value(new BigDecimal(35)).unit(PressureLevel.UnitEnum.PSIG);
    Rating mawp = new Rating().value(new BigDecimal(150)).unit(Rating.UnitEnum.PSIG);
    ModelCase request =
        new ModelCase()
            .pump(new Pump().rated(new Rated().head(head).shutoffRatio(new BigDecimal("1.25"))))
            .fluid(new Fluid().specificGravity(BigDecimal.ONE))
            .suction(new Suction().pressure(suction))
            .equipment(List.of(new Equipment().tag("E-1").mawp(mawp)));

    CaseResult result = new CalculationsApi(client).maxBlockedDischarge(request);
    GaugeResult pressure = result.getMaxBlockedDischargePressure();
    String warning = result.getWarnings().get(0).getCode();
    System.out.printf("case: %s, %s %s, %s%n", result.getVerdict(), pressure.getValue(), pressure.getUnit(), warning);

    BatchResult batch = new BatchApi(client).maxBlockedDischargeBatch(new Batch().addCasesItem(request), null);
    System.out.println("batch: " + batch.getSummary().getCalculated() + " calculated");

    try {
      request.getFluid().specificGravity(new BigDecimal(998));
      new CalculationsApi(client).maxBlockedDischarge(request);
    } catch (ApiException refusal) {
      Problem problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
      System.out.println("refusal: " + problem.getStatus() + " " + problem.getCode());
    }
  }
}
