// Uses the C# client that NSwag generates, and prints expected.txt. Arguments: the service's URL, and a curve file.

using System;
using System.IO;
using System.Linq;
using System.Net.Http;
using System.Threading.Tasks;
using Deadhead;

var http = new HttpClient();
http.DefaultRequestHeaders.Authorization = new("Bearer", Environment.GetEnvironmentVariable("DEADHEAD_API_KEY"));
var client = new DeadheadClient(http) { BaseUrl = args[0] };

await Report("rated 150 psig", Rated(150));
await Report("rated 60 psig", Rated(60));
await Report("not rated", NewCase(2200.123456));

var parsed = await client.ParseCurvesAsync(file: new FileParameter(File.OpenRead(args[1])));
var onACurve = Rated(150);
onACurve.Pump = new Pump { Curves = FromJson<Curve[]>(ToJson(parsed.Curves)) };
foreach (var warning in (await Report("from a curve file", onACurve)).Warnings)
{
    if (warning.Severity == CautionSeverity.Doubt)
    {
        Console.WriteLine($"its doubt: {warning.Code}");
    }
}

var trip = new Scenario { Name = "trip", Changes = new() { Pump = new() { Overspeed_percent = 10 } } };
var comparison = await client.MaxBlockedDischargeScenariosAsync(new Study { Base = Rated(75), Scenarios = [trip] });
Console.WriteLine($"study: {Lower(comparison.Conclusion)}, {Shown(comparison.Max_blocked_discharge_pressure)}");

try
{
    var twoWays = NewCase(35);
    twoWays.Fluid.Api_gravity = 10;
    await Report("not refused", twoWays);
}
catch (ApiException<Problem> refusal)
{
    var problem = refusal.Result;
    Console.WriteLine($"refusal: {problem.Status} {problem.Code} {problem.Errors.First().Pointer}");
}

var sheet = new StreamReader((await client.MaxBlockedDischargeSheetAsync(Rated(150))).Stream).ReadToEnd();
Console.WriteLine($"sheet shows: {(sheet.Contains("69.64") ? "69.64" : sheet)}");

var template = await client.RegisterTemplateAsync();
var pumps = await client.MaxBlockedDischargeRegisterAsync(file: new FileParameter(template.Stream));
var second = Shown(pumps.Results.ElementAt(1).Result.Max_blocked_discharge_pressure);
Console.WriteLine($"template: {pumps.Summary.Calculated} pumps, the second at {second}");

var later = FromJson<Fault>("""{"pointer": "", "detail": "", "later": 1}""");
Console.WriteLine($"a later release's field is kept: {later.AdditionalProperties["later"]}");

async Task<CaseResult> Report(string name, Case request)
{
    var result = await client.MaxBlockedDischargeAsync(request);
    var verdict = result.Verdict is { } known ? Lower(known) : "no verdict";
    Console.WriteLine($"{name}: {Lower(result.Conclusion)}, {verdict}, {Shown(result.Max_blocked_discharge_pressure)}");
    return result;
}

static Case NewCase(double suction) => new()
{
#if FORGET_UNIT // .ci/clients checks that this does not compile.
    Pump = new Pump { Shutoff = new Shutoff { Head = new Head { Value = 80 } } },
#else
    Pump = new Pump { Shutoff = new Shutoff { Head = new Head { Value = 80, Unit = HeadUnit.Ft } } },
#endif
    Fluid = new Fluid { Specific_gravity = 1 },
    Suction = new Suction { Pressure = new PressureLevel { Value = suction, Unit = PressureLevelUnit.Psig } },
};

static Case Rated(double mawp)
{
    var request = NewCase(35);
    request.Equipment = [new Equipment { Tag = "E-1", Mawp = new Rating { Value = mawp, Unit = RatingUnit.Psig } }];
    return request;
}

static string Lower(Enum choice) => choice.ToString().ToLowerInvariant();
static string Shown(GaugeResult pressure) => $"{pressure.Value} {Lower(pressure.Unit)}";

#if NewtonsoftJson
static string ToJson(object value) => Newtonsoft.Json.JsonConvert.SerializeObject(value);
static T FromJson<T>(string json) => Newtonsoft.Json.JsonConvert.DeserializeObject<T>(json);
#else
static string ToJson(object value) => System.Text.Json.JsonSerializer.Serialize(value);
static T FromJson<T>(string json) => System.Text.Json.JsonSerializer.Deserialize<T>(json);
#endif
