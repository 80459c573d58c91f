// Uses the generated Java client, and prints expected.txt. Arguments: the service's URL, and a curve file.

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

public class Consumer {
  static final ApiClient client = new ApiClient();

  static ModelCase newCase(double suction) {
    return new ModelCase()
        .pump(new Pump().shutoff(new Shutoff().head(new Head().value(80.0).unit(Head.UnitEnum.FT))))
        .fluid(new Fluid().specificGravity(1.0))
        .suction(new Suction().pressure(new PressureLevel().value(suction).unit(PressureLevel.UnitEnum.PSIG)));
  }

  static ModelCase rated(double mawp) {
    Rating rating = new Rating().value(mawp).unit(Rating.UnitEnum.PSIG);
    return newCase(35).equipment(List.of(new Equipment().tag("E-1").mawp(rating)));
  }

  static String shown(GaugeResult pressure) {
    return pressure.getValue() + " " + pressure.getUnit();
  }

  static CaseResult report(String name, ModelCase request) throws ApiException {
    CaseResult result = new CalculationsApi(client).maxBlockedDischarge(request);
    String verdict = Objects.toString(result.getVerdict(), "no verdict");
    String pressure = shown(result.getMaxBlockedDischargePressure());
    System.out.printf("%s: %s, %s, %s%n", name, result.getConclusion(), verdict, pressure);
    return result;
  }

  public static void main(String[] arguments) throws Exception {
    client.updateBaseUri(arguments[0]);
    client.setRequestInterceptor(each -> each.header("Authorization", "Bearer " + System.getenv("DEADHEAD_API_KEY")));
    ObjectMapper json = client.getObjectMapper();

    report("rated 150 psig", rated(150));
    report("rated 60 psig", rated(60));
    report("not rated", newCase(2200.123456));

    var upload = CurvesApi.APIParseCurvesRequest.newBuilder()._file(new File(arguments[1])).build();
    Curve curve = json.convertValue(new CurvesApi(client).parseCurves(upload).getCurves().get(0), Curve.class);
    for (Caution warning : report("from a curve file", rated(150).pump(new Pump().addCurvesItem(curve))).getWarnings()) {
      if (warning.getSeverity() == Caution.SeverityEnum.DOUBT) {
        System.out.println("its doubt: " + warning.getCode());
      }
    }

    Changes changes = new Changes().pump(new PumpChanges().overspeedPercent(10.0));
    Study study = new Study().base(rated(75)).addScenariosItem(new Scenario().name("trip").changes(changes));
    Comparison comparison = new ScenariosApi(client).maxBlockedDischargeScenarios(study);
    System.out.printf("study: %s, %s%n", comparison.getConclusion(), shown(comparison.getMaxBlockedDischargePressure()));

    try {
      report("not refused", newCase(35).fluid(new Fluid().specificGravity(1.0).apiGravity(10.0)));
    } catch (ApiException refusal) {
      Problem problem = json.readValue(refusal.getResponseBody(), Problem.class);
      String pointer = problem.getErrors().get(0).getPointer();
      System.out.printf("refusal: %s %s %s%n", problem.getStatus(), problem.getCode(), pointer);
    }

    String sheet = Files.readString(new SheetApi(client).maxBlockedDischargeSheet(rated(150)).toPath());
    System.out.println("sheet shows: " + (sheet.contains("69.64") ? "69.64" : sheet));

    RegisterApi lists = new RegisterApi(client);
    var template = RegisterApi.APIMaxBlockedDischargeRegisterRequest.newBuilder()._file(lists.registerTemplate());
    RegisterResult list = lists.maxBlockedDischargeRegister(template.build());
    String second = shown(list.getResults().get(1).getResult().getMaxBlockedDischargePressure());
    System.out.printf("template: %d pumps, the second at %s%n", list.getSummary().getCalculated(), second);

    Fault later = json.readValue("{\"pointer\": \"\", \"detail\": \"\", \"later\": 1}", Fault.class);
    System.out.println("a later release's field is kept: " + later.getAdditionalProperty("later"));
  }
}
