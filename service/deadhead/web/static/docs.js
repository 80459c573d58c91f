// With no validator, Swagger UI calls no other host. Its one server is this page's own folder.
fetch("openapi.json")
  .then((response) => response.json())
  .then((contract) => {
    const servers = [{ url: new URL(".", location.href).href }];
    SwaggerUIBundle({ spec: { ...contract, servers }, dom_id: "#api", validatorUrl: null });
  });
