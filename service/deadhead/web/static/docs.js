// With no validator, Swagger UI calls no other host.
SwaggerUIBundle({ url: new URL("openapi.json", location.href).href, dom_id: "#api", validatorUrl: null });
